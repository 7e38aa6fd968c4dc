// Solves each system that it is sent, and reports every step.
import { solve } from 'krylov-ts';

self.onmessage = ({ data: { A, b } }) => {
  const result = solve(A, b, {
    onIteration: ({ iteration, residualNorm }) => self.postMessage({ progress: { iteration, residualNorm } }),
  });
  // The second argument moves x to the page without a copy.
  self.postMessage({ result }, [result.x.buffer]);
};
