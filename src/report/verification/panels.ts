/** The charts of a verification, by name. They stand apart from the code that draws them, which is slow to load. */
export const PANELS = ['residuals', 'gaps', 'condition'] as const;

export type Panel = (typeof PANELS)[number];
