/** Finds the system in a tar archive. The SuiteSparse collection packs NAME/NAME.mtx, NAME/NAME_b.mtx and extras. */
import { KrylovError } from '../errors.js';
import type { Sink } from './bytes/sink.js';
import { memberName, quotePath, untar } from './bytes/tar.js';
import type { MatrixContents } from './contents.js';
import { fileError } from './error.js';

const MATRIX_FILE = /^([^.].*?)\.(?:mtx|mm|rb|hb|[rcpi][suhzr]a)(?:\.gz)?$/i;
const MAX_CANDIDATES = 16;

interface Member {
  readonly path: string;
  readonly folder: string;
  /** The file's name without its extension. */
  readonly stem: string;
  /** A fault in a member matters only if that member is the one wanted. */
  outcome?: MatrixContents | KrylovError;
}

const partsOf = (path: string) => path.split('/').filter((part) => part !== '' && part !== '.');

/** The member at `path`, if by its name it may be the matrix or its right-hand side. */
export function candidateAt(path: string): Member | null {
  const [file, folder = ''] = partsOf(path).reverse();
  const stem = MATRIX_FILE.exec(file)?.[1];
  return stem === undefined ? null : { path, folder, stem };
}

export function readArchive(name: string, openMember: (name: string) => Sink<MatrixContents>): Sink<MatrixContents> {
  const members: Member[] = [];
  const tar = untar(name, (path) => {
    const member = candidateAt(path);
    if (!member) return null;
    // As when tar extracts them, a member replaces an earlier one of the same path.
    const older = members.findIndex((other) => partsOf(other.path).join('/') === partsOf(path).join('/'));
    if (older >= 0) members.splice(older, 1);
    const main = members.find(isNamedAsFolder);
    if (main && !isNamedAsFolder(member) && !isRightHandSideOf(main, member)) return null;
    // Extras of the collection may come before the matrix, and be many.
    if (
      members.length >= MAX_CANDIDATES &&
      member.stem.startsWith(`${member.folder}_`) &&
      !member.stem.endsWith('_b')
    ) {
      return null;
    }
    if (members.push(member) > 2 * MAX_CANDIDATES) throw severalMatrices(name, members);
    return deferFaults(member, openMember(memberName(name, path)));
  });
  return {
    write: tar.write,
    end() {
      tar.end();
      const main = chooseMatrix(name, members);
      const matrix = contentsOf(main);
      const rightHandSide = members.find((member) => isRightHandSideOf(main, member));
      return {
        ...matrix,
        format: `${matrix.format}, in a tar archive`,
        isSystem: true,
        rightHandSides: rightHandSide ? () => contentsOf(rightHandSide) : matrix.rightHandSides,
      };
    },
  };
}

const isNamedAsFolder = (member: Member) => member.stem === member.folder;

function isRightHandSideOf(main: Member, member: Member): boolean {
  return member.folder === main.folder && [`${main.stem}_b`, `${main.stem}_rhs1`].includes(member.stem);
}

function chooseMatrix(name: string, members: readonly Member[]): Member {
  const named = members.filter(isNamedAsFolder);
  const isExtra = (member: Member) => members.some((other) => member.stem.startsWith(`${other.stem}_`));
  const matrices = named.length > 0 ? named : members.filter((member) => !isExtra(member));
  if (matrices.length > 1) throw severalMatrices(name, matrices);
  if (matrices.length === 1) return matrices[0];
  throw fileError(name, 'the archive holds no .mtx or .rb file. Unpack it, and give the matrix file itself.');
}

function severalMatrices(name: string, members: readonly Member[]): KrylovError {
  const paths = members.slice(0, 4).map((member) => quotePath(member.path));
  const list = paths.join(', ') + (members.length > paths.length ? ', …' : '');
  return fileError(name, `the archive holds several matrices (${list}). Unpack it, and give the one that you want.`);
}

function deferFaults(member: Member, sink: Sink<MatrixContents>): Sink<void> {
  const attempt = (step: () => MatrixContents | undefined) => {
    try {
      member.outcome ??= step();
    } catch (error) {
      if (!(error instanceof KrylovError)) throw error;
      member.outcome = error;
    }
  };
  return { write: (chunk) => attempt(() => void sink.write(chunk)), end: () => attempt(() => sink.end()) };
}

function contentsOf({ outcome }: Member): MatrixContents {
  if (!outcome || outcome instanceof KrylovError) throw outcome;
  return outcome;
}
