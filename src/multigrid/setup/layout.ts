/** The flags of an entry of a graph; both compilers read this file. */

/** The coupling is strong for its row. */
export const DEPENDS = 1;
/** It is strong for the row of its column too. */
export const MUTUAL = 2;
