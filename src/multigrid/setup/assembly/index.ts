export { finishAggregates, formAggregates, joinAggregates, linkMembers } from './aggregation';
export { probeEnergy, smoothProlongator } from './prolongator';
export { relaxCandidate } from './relaxation';
export { findScales, scaleMatrix, survey } from './scaling';
export { condense, findBounds, flagStrong, maskCandidates } from './strength';
export { factorCandidates, numberCoarse } from './tentative';
export { addDiffusion, restoreDiagonal } from './upwinding';
