import { readdirSync } from 'node:fs';
import { describe, expect, it, vi } from 'vitest';

const checks = {
  'finite-elements'(lines) {
    const errors = lines.map((line) => Number(line.match(/converged in \d+ steps, L2 error (\S+)/)[1]));
    // Linear elements are of second order.
    expect(errors[0] / errors[1]).toBeCloseTo(4, 0);
    expect(errors[1] / errors[2]).toBeCloseTo(4, 0);
  },

  fit(lines) {
    const [none, some, tooMuch] = lines.map((line) => Number(line.match(/converged in \d+ steps, RMS error (\S+)/)[1]));
    expect(some).toBeLessThan(Math.min(none, tooMuch) / 3);
  },

  frame(lines) {
    const [, ofLoads, onSupports] = lines.pop().match(/loads (\S+) MN m, on the supports (\S+)/);
    expect(onSupports).toBe(ofLoads);
    // Newton's method is this quick only with the right matrix at each step.
    expect(lines.length).toBeLessThan(7);
    expect(Number(lines.at(-1).split('imbalance ')[1])).toBeLessThan(1e-9);
  },

  'matrix-free'([reason, centre]) {
    expect(reason).toMatch(/^Converged/);
    // The solution's Fourier series, summed at the centre.
    let exact = 1 / 8;
    for (let k = 1; k < 20; k += 2) {
      exact -= (4 * Math.sin((k * Math.PI) / 2)) / ((k * Math.PI) ** 3 * Math.cosh((k * Math.PI) / 2));
    }
    expect(Math.abs(Number(centre.split(': ')[1]) - exact)).toBeLessThan(1e-5);
  },

  nonlinear(lines) {
    // u(1/2) = 2 log cosh(θ / 4), where θ = √(2 λ) cosh(θ / 4).
    let theta = 0;
    for (let i = 0; i < 2000; i++) theta = Math.sqrt(7) * Math.cosh(theta / 4);
    const [plain, ...accelerated] = runsOf(lines);
    expect(accelerated).toHaveLength(2);
    for (const { evaluations, answer } of accelerated) {
      expect(Number(answer.split(' = ')[1])).toBeCloseTo(2 * Math.log(Math.cosh(theta / 4)), 3);
      expect(evaluations).toBeLessThan(plain.evaluations / 4);
    }
  },

  pagerank(lines) {
    const [power, extrapolated] = runsOf(lines);
    expect(extrapolated.answer).toBe(power.answer);
    expect(extrapolated.evaluations).toBeLessThan(power.evaluations / 4);
  },
};

const runsOf = (lines) =>
  lines
    .map((line) => line.match(/converged in (\d+) evaluations; (.+)/))
    .map(([, evaluations, answer]) => ({ evaluations: Number(evaluations), answer }));

describe('the example', () => {
  const names = readdirSync(new URL('../examples', import.meta.url))
    .filter((file) => file.endsWith('.js'))
    .map((file) => file.replace(/\.js$/, ''));

  it.each(names)('%s prints the right answer', async (name) => {
    const lines = [];
    const log = vi.spyOn(console, 'log').mockImplementation((line) => lines.push(line));
    await import(`../examples/${name}.js`).finally(() => log.mockRestore());
    checks[name](lines);
  });
});
