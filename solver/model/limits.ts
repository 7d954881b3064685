/** Past a limit a model is refused at once, before anything is allocated for it. */
export const LIMITS = {
  /** Bytes of a model file. */
  modelBytes: 4 * 2 ** 20,
  /** Bytes of a geometry or CSV file. */
  dataBytes: 64 * 2 ** 20,
  /** Brackets inside one another. */
  nesting: 40,
  /** Operations that follow from one another in an expression, through every `let`. */
  expressionDepth: 800,
  degree: 12,
  steps: 100_000,
  /** Numbers that the steps record: steps times the components of all outputs. */
  recordedValues: 5_000_000,
  studyRuns: 1000,
  /** Patches that one region is laid out in, roughly. */
  regionPatches: 20_000,
  /** Items that one `repeat` or `polar` makes. */
  copiedItems: 20_000,
  splinePoints: 500,
  /** Entities and curves of a drawing, with every copy counted. */
  drawingItems: 400_000,
  /** Coefficients of all fields together. */
  unknowns: 10_000_000,
  /** Stored entries of the system's matrix, at 12 bytes each. */
  matrixEntries: 400_000_000,
} as const;
