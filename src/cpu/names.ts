// The rasterizers that a user can choose among.
export const RASTERIZERS = ['delta', 'pairs', 'cells'] as const;
/** The method that turns outlines into coverage. */
export type RasterizerName = (typeof RASTERIZERS)[number];
