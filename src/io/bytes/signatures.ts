/** Files that people take for a matrix file and that are something else, each with what to do. */
import { hasSignature } from './sink.js';

const inPython = (matrix: string) => `Convert it in Python: scipy.io.mmwrite('A.mtx', ${matrix})`;
/** The arrays that SciPy's save_npz writes. */
const SPARSE_MEMBER = /^(?:indices|indptr|row|col|coords|offsets|format|shape|data)$/;
const SAVE_AS_CSV = 'Save the sheet as CSV.';
const unpackWith = (command: string) => `Unpack it first, with ${command}; only gzip and tar are read directly.`;

/** The class ids of a matrix and a vector, which are written as 32-bit or 64-bit integers. */
const PETSC_CLASSES = [
  [
    '\0\x12\x7b\x50',
    "A = PETSc.Mat().load(PETSc.Viewer().createBinary('A.dat')); " +
      "scipy.io.mmwrite('A.mtx', scipy.sparse.csr_matrix(A.getValuesCSR()[::-1], A.size))",
  ],
  ['\0\x12\x7b\x4e', "numpy.savetxt('b.txt', PETSc.Vec().load(PETSc.Viewer().createBinary('b.dat')).array)"],
];

/** What `head`, the start of a binary file, says that the file is, and what to do; null if it is not known. */
export function describeForeignFile(head: Uint8Array): string | null {
  const starts = (signature: string) => hasSignature(head, signature);
  if (starts('MATLAB 7.3 MAT-file')) {
    return "a MATLAB .mat file of version 7.3. Convert it in MATLAB: [i, j, v] = find(A); writematrix([i j v], 'A.csv')";
  }
  if (/^MATLAB \d\.\d MAT-file/.test(String.fromCharCode(...head.subarray(0, 32)))) {
    return `a MATLAB .mat file. ${inPython("scipy.io.loadmat('A.mat')['A']")}`;
  }
  if (starts('PK\x03\x04') || starts('PK\x05\x06')) return describeZip(String.fromCharCode(...head));
  if (starts('\x93NUMPY'))
    return `a NumPy .npy file. Convert it in Python: numpy.savetxt('A.txt', numpy.load('A.npy'))`;
  if (starts('Octave-1-'))
    return "a file in Octave's binary format. Convert it in Octave: load A.bin; save -text A.txt A";
  if (starts('X\n\0\0\0') || starts('RDX2\n') || starts('RDX3\n')) {
    return "an R data file (.rds or .RData). Load it in R, and save it with write.csv(A, 'A.csv') or Matrix::writeMM(A, 'A.mtx').";
  }
  if (starts('\x89HDF')) return `an HDF5 file. ${inPython("h5py.File('A.h5')['A'][:]")}`;
  if (starts('BZh') && head[3] > 48 && head[3] < 58) return `a bzip2 (.bz2) file. ${unpackWith('bunzip2')}`;
  if (starts('\xfd7zXZ')) return `an xz (.xz) file. ${unpackWith('unxz')}`;
  if (starts('\x28\xb5\x2f\xfd')) return `a Zstandard (.zst) file. ${unpackWith('unzstd')}`;
  if (starts('\x1f\x9d')) return `a compress (.Z) file. ${unpackWith('uncompress')}`;
  if (starts('7z\xbc\xaf')) return `a 7-Zip (.7z) archive. ${unpackWith('7z x')}`;
  if (starts('Rar!\x1a')) return `a RAR archive. ${unpackWith('unrar x')}`;
  if (starts('\xd0\xcf\x11\xe0')) return `an Excel .xls workbook or another Office file. ${SAVE_AS_CSV}`;
  for (const [id, conversion] of PETSC_CLASSES) {
    if (!starts(id) && !starts(`\0\0\0\0${id}`)) continue;
    return `a PETSc binary file. Convert it in Python: from petsc4py import PETSc; ${conversion}`;
  }
  if (starts('\x1f\xef\xbf\xbd') || starts('\x1f\xc2\x8b'))
    return 'gzip data that was read as text. Pass its bytes instead.';
  if (starts('%PDF-')) return 'a PDF document. Check that it is the right file.';
  return null;
}

function describeZip(head: string): string {
  // The name of the first member follows a header of 30 bytes.
  const array = /^.{30}(\w+)\.npy/s.exec(head)?.[1];
  if (array && !SPARSE_MEMBER.test(array)) {
    return `a NumPy .npz file. Convert it in Python: numpy.savetxt('A.txt', numpy.load('A.npz')['${array}'])`;
  }
  if (head.includes('.npy')) return `a NumPy .npz file. ${inPython("scipy.sparse.load_npz('A.npz')")}`;
  if (/\[Content_Types\]|xl\/|docProps\/|_rels\/|opendocument/.test(head)) {
    return `a spreadsheet (.xlsx or .ods) or another office document. ${SAVE_AS_CSV}`;
  }
  return `a .zip archive. ${unpackWith('unzip')}`;
}

/** As `describeForeignFile`, for the start of a text. */
export function describeForeignText(head: string): string | null {
  if (/^\s*<[^\n]* sparse (?:array|matrix) of /.test(head) || /^(?: +\(\d+, \d+\)\t.*\r?\n){2}/.test(head)) {
    return "a SciPy matrix as it is printed, which may leave entries out. Save it with scipy.io.mmwrite('A.mtx', A).";
  }
  if (/^\s*(?:\[,1\]|\[1\] +[-\d])/.test(head)) {
    return "an R array as it is printed, with rounded numbers. Save it with write.csv(x, 'x.csv').";
  }
  if (/\n(?:Name: .{0,80}, )?(?:Length: \d+, )?dtype: \w+\s*$/.test(head)) {
    return "a pandas series as it is printed, with rounded numbers. Save it with to_csv('x.csv').";
  }
  if (/^\s*<[!?a-z]/i.test(head)) {
    return 'an HTML or XML page, such as a server sends in place of a download that failed. Download the raw file again.';
  }
  if (head.startsWith('version https://git-lfs')) return 'a Git LFS pointer. Get the file itself with git lfs pull.';
  if (head.startsWith('{\\rtf')) return 'a rich text (RTF) document. Save it as plain text.';
  if (head.includes('\0')) return 'binary data of an unknown kind. Convert it to Matrix Market text.';
  return null;
}
