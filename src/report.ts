/** `krylov-ts/report`: the pages, plots and tables of the command line, as strings. */
export { type ConvergenceOptions, convergenceSvg, type SparsityOptions, sparsitySvg } from './report/public/plots.js';
export {
  type VerificationOptions,
  verificationCsv,
  verificationHtml,
  verificationSvg,
} from './report/public/verification.js';
