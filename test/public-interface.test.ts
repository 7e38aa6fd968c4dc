/** Users rely on these names. Add to the lists; never remove or rename. */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import ts from 'typescript';
import { describe, expect, test } from 'vitest';
import { Context } from '../src/cli/context.js';
import { createProgram } from '../src/cli/run.js';
import * as gallery from '../src/gallery.js';
import * as main from '../src/index.js';
import * as mpi from '../src/mpi.js';
import * as node from '../src/node.js';
import * as report from '../src/report.js';
import { root } from './support/project.js';

const names = (text) => text.trim().split(/\s+/).sort();

const ENTRIES = {
  'index.ts': {
    module: main,
    values: names(`
      Extrapolator KrylovError SparseMatrix bicgstab cg createSolver fixedPoint fixedPointAsync fom formatMatrixMarket
      gmres minres mpe parseMatrix parseMatrixMarket parseVector rre solve stationary verifyEquivalence verifySequence
      MatrixBuilder applyDirichlet lsmr
      factorize`),
    types: names(`
      AnySparseMatrix ComplexVector Extrapolation ExtrapolationOptions Field FixedPointOptions FixedPointResult
      FormatOptions IdentityReport IterationInfo MatrixInput Method MissingExtrapolation Operator OperatorFunction
      ParseMatrixOptions ParseVectorOptions Precision SequenceReport SequenceStep SolveOptions SolveResult Solver
      SolverOptions Splitting SplittingSettings StationaryMap StationaryOptions Status Vector VectorInput Verdict
      VerifyOptions VerifyReport VerifySequenceOptions VerifyStep Weight
      SolveWarning
      LsmrOptions LsmrResult RectangularOperator Scalar
      Determinant Factorization FactorizeOptions Inertia
      DecimalMatrix DecimalVector`),
  },
  'report.ts': {
    module: report,
    values: names('convergenceSvg sparsitySvg verificationCsv verificationHtml verificationSvg'),
    types: names('ConvergenceOptions SparsityOptions VerificationOptions'),
  },
  'gallery.ts': {
    module: gallery,
    values: names('convectionDiffusion2d convectionDiffusion3d grcar helmholtz2d mass2d poisson2d poisson3d'),
    types: [],
  },
  'mpi.ts': {
    module: mpi,
    values: names(
      'DistributedMatrix Extrapolator bicgstab cg createSolver fixedPoint fom gmres minres mpe rre solve world',
    ),
    types: names('SolveOptions SolveResult Solver World'),
  },
  'node.ts': {
    module: node,
    values: names('readMatrix readVector writeMatrixMarket'),
    types: names('Progress ReadMatrixOptions ReadVectorOptions WriteOptions'),
  },
};

const TABLE_FLAGS = '--header --no-header --row-labels --no-row-labels --layout --base';

const FLAGS = {
  solve: names(`
    --rhs --scheme
    --damp --deflate --recycle
    -o --output --plot --json --rtol --atol --max-iterations --time-limit --method --preconditioner --omega
    --shift --drop-tolerance --fill-factor --block-size --near-null-space
    --side --restart --weight --x0 --threads --format --csv --mpi --overlap ${TABLE_FLAGS}`),
  verify: names(`
    --preconditioner --cycles --related --inputs --values --panel --threads
    --rhs --steps --scheme --omega --shift --drop-tolerance --fill-factor --block-size --near-null-space
    --weight --x0 --precision --tolerance
    --control --report --plot --csv --json ${TABLE_FLAGS}`),
  extrapolate: names(`
    --order --last --report --inputs --values --threads
    --method --weight --verify --precision --tolerance -o --output --json --format ${TABLE_FLAGS}`),
  info: names(`--plot --json ${TABLE_FLAGS}`),
  generate: names(`--size --wind --wavenumber -o --output --rhs-output`),
  fetch: names(`-o --output --base-url --timeout`),
  help: [],
};

const pathOf = (entry) => join(root, 'src', entry);
const program = ts.createProgram(Object.keys(ENTRIES).map(pathOf), {
  module: ts.ModuleKind.NodeNext,
  noLib: true,
  types: [],
});
const checker = program.getTypeChecker();

describe.each(Object.entries(ENTRIES))('%s', (entry, { module, values, types }) => {
  const exported = checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(pathOf(entry))));

  test('exports exactly the released names', () => {
    expect(Object.keys(module).sort()).toEqual(values);
    expect(exported.map(({ name }) => name).sort()).toEqual([...values, ...types].sort());
  });

  test('every export has TSDoc, and is in the manual', () => {
    const undocumented = exported.filter(
      (alias) => checker.getAliasedSymbol(alias).getDocumentationComment(checker).length === 0,
    );
    expect(undocumented.map(({ name }) => name)).toEqual([]);
    const manual = readFileSync(join(root, 'docs/api.md'), 'utf8');
    expect([...values, ...types].filter((name) => !new RegExp(`\`${name}[\`(]`).test(manual))).toEqual([]);
  });
});

test('the command has exactly the released commands and flags', () => {
  const { commands } = createProgram(new Context({ env: {}, stdout: {}, stderr: {} }));
  const flagsOf = ({ options }) => options.flatMap(({ short, long }) => (short ? [short, long] : [long])).sort();
  expect(Object.fromEntries(commands.map((command) => [command.name(), flagsOf(command)]))).toEqual(FLAGS);
});

test('results have exactly the released keys', () => {
  const [A, b] = [
    [
      [2, 1],
      [0, 3],
    ],
    [4, 6],
  ];
  const keys = (result) => Object.keys(result).sort();
  expect(keys(main.solve(A, b))).toEqual(
    names(`
      x converged status iterations operatorCalls residualNorm relativeResidual history method preconditioner reason
      backwardError errorEstimate warnings`),
  );
  expect(keys(main.rre([[0], [1], [1.5]]))).toEqual(names('exists x gamma residualNorm order'));
  expect(keys(main.fixedPoint(main.stationary(A, b), b))).toEqual(
    names('x converged status evaluations cycles residualNorm history reason'),
  );
  expect(keys(main.verifyEquivalence(A, b))).toEqual(
    names(`
      verdict reason verifiedThrough k0 precisionBits requiredBits tolerance scheme initial steps identities
      control weight inputs`),
  );
});
