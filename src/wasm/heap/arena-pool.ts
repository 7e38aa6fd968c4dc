/**
 * The arenas of a process. There are only ever a few, however many calls are made and objects kept: each takes
 * gigabytes of addresses, and a browser has room for about a hundred.
 *
 * The pool refers to arenas weakly, so that the garbage collector can free them. A weak reference holds its target
 * until the synchronous code ends, so an arena is never dropped from the pool, and is reused before another is made.
 */
import { Arena } from './arena.js';
import { NoAddressSpace } from './memory.js';

/** Up to this size, a few spare arenas are held for good. */
const SMALL_BYTES = 2 ** 25;
const HELD_SPARES = 4;
/** The most arenas that kept objects occupy between their uses. */
const MAX_IDLE = 16;

const heldSpares = new Set<Arena>();
const spares = new Set<WeakRef<Arena>>();
/** Those of kept objects that are not in use, from the least recently used. */
const idle = new Set<WeakRef<Arena>>();
/**
 * What they may hold together before a new object takes the place of the oldest. Whether that one is still wanted
 * cannot be known, so the limit is raised whenever it proves to have been.
 */
let idleBytes = 2 ** 27;

const isSmall = (arena: Arena) => arena.peakBytes <= SMALL_BYTES;

function living(references: Set<WeakRef<Arena>>): Arena[] {
  const arenas: Arena[] = [];
  for (const reference of references) {
    const arena = reference.deref();
    if (arena) arenas.push(arena);
    else references.delete(reference);
  }
  return arenas;
}

/**
 * An arena for the caller alone, shared if that is asked for and can be had.
 * `staysSmall` keeps a small, long-lived object from holding on to the one large spare.
 */
export function takeArena(isShared: boolean, staysSmall = false): Arena {
  const suitable = living(spares).filter((arena) => arena.isShared === isShared);
  suitable.sort((a, b) => a.peakBytes - b.peakBytes);
  const spare = suitable.at(staysSmall ? 0 : -1);
  const isWasteful = staysSmall && suitable.length === 1 && !isSmall(suitable[0]);
  const arena = spare && !isWasteful ? spare : createOrReclaim(isShared);
  spares.delete(arena.reference);
  heldSpares.delete(arena);
  return arena;
}

/** Where addresses have run out, any arena will do: one that is not shared only means one thread. */
function createOrReclaim(isShared: boolean): Arena {
  try {
    return new Arena(isShared);
  } catch (error) {
    if (!(error instanceof NoAddressSpace)) throw error;
    if (isShared) return takeArena(false);
    if (living(spares).length === 0) living(idle)[0]?.occupant?.vacate();
    const [any] = living(spares);
    if (!any) throw error;
    return any;
  }
}

export function returnArena(arena: Arena): void {
  arena.occupant = null;
  idle.delete(arena.reference);
  spares.add(arena.reference);
  if (isSmall(arena) && heldSpares.size < HELD_SPARES) heldSpares.add(arena);
}

/** An idle arena stays with its occupant until another kept object needs the room. */
export function setIdle(arena: Arena, isIdle: boolean): void {
  if (isIdle) idle.add(arena.reference);
  else idle.delete(arena.reference);
}

/** Vacates idle arenas until one more object may have one. `returningBytes` is its size, if it had to vacate before. */
export function makeRoom(returningBytes: number): void {
  idleBytes += returningBytes;
  const arenas = living(idle);
  let bytes = arenas.reduce((total, arena) => total + arena.peakBytes, 0);
  for (let i = 0; arenas.length - i >= MAX_IDLE || bytes > idleBytes; i++) {
    bytes -= arenas[i].peakBytes;
    arenas[i].occupant?.vacate();
  }
}
