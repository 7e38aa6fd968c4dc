/** Two hosts on one machine: network namespaces that reach only each other, over a veth pair. */
import { execFileSync, spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

const LINK = 'veth0';
const HOSTS = [1, 2].map((k) => ({
  space: `krylov-${process.pid}-${k}`,
  name: `krylov-host-${k}`,
  address: `10.77.0.${k}`,
}));

const ip = (...args) => execFileSync('ip', args, { encoding: 'utf8' });

/** In the place of ssh: runs a command on the host with the given address, under that host's name. */
const REMOTE_SHELL = `#!/bin/sh
case $1 in
${HOSTS.map(({ space, name, address }) => `  ${address}) space=${space} name=${name} ;;`).join('\n')}
  *) echo "There is no host $1." >&2; exit 1 ;;
esac
shift
exec ip netns exec $space unshare --uts sh -c "hostname $name; $*"
`;

function launcherArguments({ name }, shell) {
  const addresses = HOSTS.map(({ address }) => address);
  if (name === 'MPICH') {
    const overTcp = ['-genv', 'UCX_TLS', 'tcp,self', '-genv', 'UCX_NET_DEVICES', LINK, '-genv', 'FI_PROVIDER', 'tcp'];
    return ['-launcher', 'rsh', '-launcher-exec', shell, '-iface', LINK, '-hosts', addresses.join(), ...overTcp];
  }
  const settings = {
    plm_rsh_agent: shell,
    pml: 'ob1',
    btl: 'tcp,self',
    btl_tcp_if_include: LINK,
    oob_tcp_if_include: LINK,
    mpi_yield_when_idle: '1',
  };
  const parameters = Object.entries(settings).flatMap((setting) => ['--mca', ...setting]);
  return ['--allow-run-as-root', '--bind-to', 'none', '--host', addresses.join(), ...parameters];
}

function connect() {
  for (const { space } of HOSTS) ip('netns', 'add', space);
  ip('-n', HOSTS[0].space, 'link', 'add', LINK, 'type', 'veth', 'peer', 'name', LINK, 'netns', HOSTS[1].space);
  for (const { space, address } of HOSTS) {
    ip('-n', space, 'address', 'add', `${address}/24`, 'dev', LINK);
    for (const link of ['lo', LINK]) ip('-n', space, 'link', 'set', link, 'up');
  }
  // The link takes up to a second to come up, and MPICH passes over one that has not.
  const isUp = ({ space }) => JSON.parse(ip('-n', space, '-json', 'link', 'show', LINK))[0].operstate === 'UP';
  for (let waits = 0; waits < 50 && !HOSTS.every(isUp); waits++) execFileSync('sleep', ['0.1']);
}

/** Gives `run` the command that starts one rank of `program` on each host. Returns its result, and the bytes on the link. */
export function onTwoHosts(launcher, program, run) {
  const folder = mkdtempSync(join(tmpdir(), 'krylov-hosts-'));
  const [shell, [{ space, name }]] = [join(folder, 'remote-shell'), HOSTS];
  // With a listener, Ctrl-C ends only the job, and the hosts are still removed.
  const ignore = () => {};
  process.on('SIGINT', ignore).on('SIGTERM', ignore);
  try {
    writeFileSync(shell, REMOTE_SHELL, { mode: 0o700 });
    connect();
    const onFirstHost = [
      'ip',
      'netns',
      'exec',
      space,
      'unshare',
      '--uts',
      'sh',
      '-c',
      `hostname ${name}; exec "$@"`,
      'sh',
    ];
    const result = run([
      ...onFirstHost,
      launcher.command,
      ...launcherArguments(launcher, shell),
      '-n',
      '2',
      ...program,
    ]);
    const [{ stats64 }] = JSON.parse(ip('-n', space, '-json', '-statistics', 'link', 'show', LINK));
    return { result, bytes: stats64.rx.bytes + stats64.tx.bytes };
  } finally {
    for (const host of HOSTS) spawnSync('ip', ['netns', 'delete', host.space]);
    rmSync(folder, { recursive: true });
    process.off('SIGINT', ignore).off('SIGTERM', ignore);
  }
}
