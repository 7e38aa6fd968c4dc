import type { MethodDefinition } from '../krylov/method.js';
import { bicgstabMethod } from '../krylov/methods/bicgstab.js';
import { cgMethod } from '../krylov/methods/cg.js';
import { fomMethod } from '../krylov/methods/fom.js';
import { gmresMethod } from '../krylov/methods/gmres.js';
import { minresMethod } from '../krylov/methods/minres.js';
import type { Method } from '../krylov/types.js';
import { mpeMethod, rreMethod } from './cycling.js';

export const METHODS: Record<Method, MethodDefinition> = {
  gmres: gmresMethod,
  fom: fomMethod,
  cg: cgMethod,
  minres: minresMethod,
  bicgstab: bicgstabMethod,
  mpe: mpeMethod,
  rre: rreMethod,
};

export const METHOD_NAMES = /* @__PURE__ */ Object.keys(METHODS) as Method[];
