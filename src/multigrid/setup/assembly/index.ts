export { finishAggregates, formAggregates, joinAggregates, linkMembers } from './aggregation';
export { probeEnergy, smoothProlongator } from './prolongator';
export { findScales, scaleMatrix, survey } from './scaling';
export { condense, findBounds, flagStrong, maskCandidates } from './strength';
export { factorCandidates, numberCoarse } from './tentative';
