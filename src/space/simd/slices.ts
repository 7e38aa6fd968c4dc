/**
 * The form in which a real matrix is multiplied; both compilers read this file.
 *
 * Each window of consecutive rows is a list of slices, which ends with a zero word. A slice starts with four words:
 * its kind, its width (the entries in a row), and two that depend on the kind. Rows count from the window's first.
 *
 *   Kind      Rows                             The two words                    Then, `width` times
 *   STENCIL   a run with the same diagonals    first row, count                 the first row's column, the value
 *             and the same values
 *   BAND      a run with the same diagonals    first row, count                 the first row's column
 *   NARROW    any four                         four row bytes, least column     four columns less that, in 16 bits
 *   WIDE      any four                         four row bytes, 0                four columns
 *   SINGLE    one                              the row, 1                       the column, the value
 *
 * The values of a BAND, a NARROW or a WIDE lie apart, in the order of use: those of the first half of the rows that are
 * summed at once in an array `low`, and the others in `high`. A core reads three arrays at once faster than one.
 *
 * Four rows of unequal length are filled up with zeros. Every row is summed from left to right, as in CSR, so the form
 * changes no bit of a product.
 */
export const STENCIL = 1;
export const BAND = 2;
export const NARROW = 3;
export const WIDE = 4;
export const SINGLE = 5;

export const HEADER_BYTES = 16;
/** A row's place in its window fits a byte. */
export const WINDOW_ROWS = 256;
/** A matrix is a table with three words for each window: the addresses of its slices, of `low` and of `high`. */
export const WINDOW_BYTES = 12;
/** The rows of a run that are summed at once. */
export const RUN_ROWS = 8;
