import { describe, expect, it } from 'vitest';
import { openMatrixOrTable } from '../../src/io/detect.js';
import { columnsIn, iteratesIn, weightIn } from '../../src/io/interpret.js';
import { parseVector } from '../../src/io/parse.js';
import { dense, market, plain, T, T_DENSE } from './support.js';

function contentsOf(text, hints = {}) {
  const sink = openMatrixOrTable('x.csv', hints);
  sink.write(Buffer.from(text));
  return sink.end();
}

describe('a vector is read as people save it', () => {
  it.each([
    ['a column', '1.5\n-2\n300\n'],
    ['a row with spaces', '  1.5   -2   3.0000000e+02'],
    ['a row with commas', '1.5,-2,300'],
    ['a row with commas and spaces', '1.5, -2, 300,\n'],
    ['a row with tabs', '1.5\t-2\t300\t\n'],
    ['a header', 'b\n1.5\n-2\n300'],
    ['a title, a gap and a header', 'Load case 7\n\nForce (kN)\n1.5\n-2\n300'],
    ['a title that starts like the name of a counter', 'Step three of the run\n1.5 -2 300'],
    ['an empty cell between a title and a header', 'Loads\n""\nb\n1.5\n-2\n300'],
    ['a row of units', 'x,y,z\n-,m,s\n1.5,-2,300'],
    ['a header over a row', 'x1,x2,x3\n1.5,-2,300'],
    ['comments', '# from NumPy\n% from MATLAB\n1.5 # first\n-2\n300\n'],
    ['semicolons with decimal commas', '1,5;-2;3,0E+02'],
    ['a column of them', '1,5;\n-2;\n300;\n;\n'],
    ['decimal commas under a header', 'b\r\n1,5\r\n-2\r\n300\r\n'],
    ['decimal commas that cannot be columns', '1,5\n-2\n300'],
    ['full-width digits', '１．５\n－２\n３００'],
    ['a Markdown fence', '```\n1.5\n-2\n300\n```'],
    ['decimal commas, declared', 'sep=;\n1,5\n-2,0\n300,0'],
    ['decimal commas in quotes', '"1,5","-2","300"'],
    ['decimal commas between tabs', '1,5\t-2\t300'],
    ['data that starts in column B', ',\n,b\n,1.5\n,-2\n,300'],
    ['a pandas series', ',0\n0,1.5\n1,-2.0\n2,300.0\n'],
    ["R's write.csv", '"","x"\n"1",1.5\n"2",-2\n"3",300\n'],
    ["R's write.csv2", '"";"x"\n"1";1,5\n"2";-2\n"3";300\n'],
    ["R's write.table", '"x"\n"1" 1.5\n"2" -2\n"3" 300\n'],
    ['a numbered column', 'i,b\n1,1.5\n2,-2\n3,300'],
    ['JSON', '[\n  1.5,\n  -2,\n  300\n]'],
    ['a MATLAB literal', 'b = [1.5; -2; 300];'],
    ['a byte-order mark', Buffer.from('\ufeff1.5\r\n-2\r\n300')],
    ['UTF-16', Buffer.from('\ufeffGröße\r\n1.5\r\n−2\r\n300\r\n', 'utf16le')],
    ['a Latin-1 header', Buffer.from('Größe\n1.5\n-2\n300', 'latin1')],
  ])('%s', (_, input) => expect(plain(parseVector(input))).toEqual([1.5, -2, 300]));

  it.each([
    ['NumPy', ' (1.0e+00+2.0e+00j)\n (0.0e+00-3.5e+00j)\n'],
    ['older NumPy', ' (1.0e+00+2.0e+00j)  (0.0e+00+-3.5e+00j)\n'],
    ['MATLAB', '1+2i,0-3.5i'],
    ['MATLAB on screen', '1.0000 + 2.0000i   0.0000 - 3.5000i'],
    ['Python', '[(1+2j), -3.5j]'],
    ['Octave', '# name: b\n (1,2)\n (0,-3.5)\n'],
    ['a spreadsheet with decimal commas', '1+2i;-3,5i'],
    ['JSON', '{"re": [1, 0], "im": [2, -3.5]}'],
    ['indented JSON', JSON.stringify({ im: [2, -3.5], re: [1, 0] }, null, 2)],
    ['two named columns', 'Re,Im\n1,2\n0,-3.5'],
  ])('complex, from %s', (_, text) => expect(plain(parseVector(text))).toEqual({ re: [1, 0], im: [2, -3.5] }));

  it('reads a row longer than a Matrix Market line may be', () => {
    const vector = parseVector(`${'0.125'.padEnd(110, '0')},`.repeat(10_000));
    expect([vector.length, ...new Set(vector)]).toEqual([10_000, 0.125]);
  });
});

describe('what is ambiguous is said to be', () => {
  it.each([
    ['1,5', /line 1: "1,5" is ambiguous: .*decimal comma/],
    ['\n1,5\n2,25', /line 2: "1,5" is ambiguous/],
    ['"1,234","5,678"', /"1,234" is ambiguous: .*thousands/],
    ['b\n1,234\n12\n', /"1,234" is ambiguous: .*thousands/],
    ['0,1,2\n0.5,0.25,1.0', /ambiguous: a header/],
    ['0,1\n0.5,0.25', /ambiguous: a header/],
    [',b\n7,0.5\n2,0.25', /first column is ambiguous/],
  ])('%j', (text, message) => expect(() => parseVector(text)).toThrow(message));

  it('unless an option or the length of the system settles it', () => {
    expect(plain(parseVector('1,5', { decimal: ',' }))).toEqual([1.5]);
    expect(plain(parseVector('1,5', { decimal: '.' }))).toEqual([1, 5]);
    expect(columnsIn(contentsOf('4,6', { length: 2 }), 2).map(plain)).toEqual([[4, 6]]);
    expect(columnsIn(contentsOf('4,6', { length: 1 }), 1).map(plain)).toEqual([[4.6]]);
    expect(
      columnsIn(contentsOf('0,1\n0.5,0.25', { length: 2 }), 2)
        .map(plain)
        .join(';'),
    ).toBe('0,0.5;1,0.25');
  });

  it('a first 0 is a header where it is one row too many', () => {
    expect(columnsIn(contentsOf('0\n1.5\n2', { length: 3 }), 3).map(plain)).toEqual([[0, 1.5, 2]]);
    expect(columnsIn(contentsOf('0\n1.5\n2', { length: 2 }), 2).map(plain)).toEqual([[1.5, 2]]);
  });

  it('a vector that Fortran wrapped over lines is not taken for columns', () => {
    expect(() => columnsIn(contentsOf('1 2 3\n4 5 6', { length: 6 }), 6)).toThrow(/put each number on a line/);
  });
});

describe('no value is dropped or half read', () => {
  it.each([
    ['7abc\n2\n3', /line 1: "7abc" is not a number/],
    ['nan\n2\n3', /line 1: "nan" is not a finite number/],
    ['nan nan\n2 3', /line 1: "nan" is not a finite number/],
    [' (nan+nanj)\n (1+2j)', /line 1: /],
    ['NaN+NaNi\n1+2i', /line 1: /],
    ['(NaN,NaN)\n(1,2)', /line 1: /],
    ['******\n2\n3', /line 1: .*too wide for its field/],
    ['Err:502\n2\n3', /line 1: "Err:502"/],
    ['-\n2\n3', /line 1: "-"/],
    ['1\n#N/A\n3', /line 2: "#N\/A" is not a finite number/],
    ['#DIV/0!\n2\n3', /line 1: "#DIV\/0!"/],
    ['1\n#WERT!\n3', /line 2: "#WERT!"/],
    ['1\n########\n3', /line 2: "########"/],
    ['1\n2\nTotal\n', /line 3: "Total" is not a number/],
    ['x,2.5,3\n1.5,2,3', /line 1: "x" is not a number/],
    ['1.5,,3', /cell 2 is empty/],
    ['1\t\t3', /cell 2 is empty/],
    ['1\n""\n3', /line 2: .*empty/],
    ['1 2 3\n4 5', /line 2: this row has 2 cells, but line 1 has 3/],
    ['1.234,5;2', /"1.234,5" has thousands separators/],
    ['1,5;2.5', /"2.5" has a point, but the table has decimal commas/],
    ['b\n1 234\n2 500', /one row or one column/],
    ['50%\n20%', /"50%" is not a number/],
    ['1.5 2\n3 4', /one row or one column, but this is 2 by 2/],
    ['[1,\n2,\n3', /not closed/],
    ['[[1, 2],\n\n [3, x]]', /line 3: "x"/],
    ['[1 2 ... 8 9]', /"..." is not a number/],
    ['$1.5\n2\n3', /line 1: "\$1.5" is not a number/],
    [',2.5,3', /cell 1 is empty/],
    ['x,y,z\n,2.5,3', /cell 1 is empty/],
    ['x,y,z\n1.5,2,', /the cell under "z" is empty/],
    ['{"re": [1, 2], "im": [3]}', /lists of one shape/],
    ['{"re": [1], "re": [2], "im": [3]}', /a JSON object must be/],
    ['b\n""\n2\n3', /line 2: .*empty/],
    ['-,-\n2,3.5', /line 1: "-"/],
    ['just words', /no numbers/],
  ])('%j', (text, message) => expect(() => parseVector(text)).toThrow(message));
});

describe('iterates', () => {
  const expected = [
    [0, 0],
    [1, 2],
    [1.5, 3],
  ];

  it.each([
    ['0 0\n1 2\n1.5 3\n', 'the rows of a 3 by 2 table'],
    ['x;y\n0;0\n1;2\n1,5;3\n', 'the rows of a 3 by 2 table (header skipped; decimal commas)'],
    [',0,1\n0,0,0\n1,1,2\n2,1.5,3\n', 'the rows of a 3 by 2 table (header skipped; first column taken as row numbers)'],
    [',0,1\n0,0,0\n5,1,2\n10,1.5,3', 'the rows of a 3 by 2 table (header skipped; first column taken as row numbers)'],
    [
      '# k x y\n0.0e+00 0 0\n1.0e+00 1 2\n2.0e+00 1.5 3',
      'the rows of a 3 by 2 table (first column taken as row numbers)',
    ],
    ['[[0, 0],\n [1, 2],\n [1.5, 3]]', 'the rows of a 3 by 2 table'],
    ['[[0, 0], [1, 2], [1.5, 3]]', 'the rows of a 3 by 2 table'],
    [JSON.stringify(expected, null, 2), 'the rows of a 3 by 2 table'],
    ['[[0.\n  0.]\n [1.\n  2.]\n [1.5\n  3.]]', 'the rows of a 3 by 2 table'],
    ['[0,0]\n[1,2]\n[1.5,3]', 'the rows of a 3 by 2 table'],
    ['X = [0 0; 1 2; 1.5 3];', 'the rows of a 3 by 2 table'],
    ['X = [0, 0;\n 1, 2;\n 1.5, 3];', 'the rows of a 3 by 2 table'],
    [market('matrix array real general', '2 3 / 0 / 0 / 1 / 2 / 1.5 / 3'), 'the columns of a 2 by 3 matrix'],
  ])('come from %j', (text, source) => {
    const { iterates, description } = iteratesIn(contentsOf(text));
    expect(iterates.map(plain)).toEqual(expected);
    expect(description).toBe(`3 iterates of length 2: ${source}`);
  });

  it('keep a first column that counts up under a name of its own', () => {
    expect(iteratesIn(contentsOf('x,y\n0,5\n1,6\n2,7')).iterates.map(plain).join(';')).toBe('0,5;1,6;2,7');
  });
});

describe('right-hand sides and weights', () => {
  it('gives a vector for each column', () => {
    expect(
      columnsIn(contentsOf('1 2 3\n4 5 6', { length: 2 }), 2)
        .map(plain)
        .join(';'),
    ).toBe('1,4;2,5;3,6');
  });

  it('names the file whose length is wrong', () => {
    expect(() => columnsIn(contentsOf('1 2 3\n4 5 6', { length: 3 }), 3)).toThrow(
      /x.csv: it is 2 by 3.* 3 rows. Transpose/,
    );
    expect(() => weightIn(contentsOf('1\n2', { length: 3 }), 3)).toThrow(
      /x.csv: it has 2 entries, but the system has 3 rows/,
    );
  });

  it('takes a weight as a vector or as a square matrix', () => {
    expect(plain(weightIn(contentsOf('1 4')))).toEqual([1, 4]);
    expect(dense(weightIn(contentsOf(T)))).toEqual(T_DENSE);
    expect(dense(weightIn(contentsOf('2 1\n0 3')))).toEqual(T_DENSE);
    expect(() => weightIn(contentsOf('1 2 3\n4 5 6'))).toThrow(/vector or a square matrix/);
  });
});
