/** Takes its steps quickly, and has far too many to finish within a test. */
export const ENDLESS = `model "Endless"
patch bar = rectangle { from: (0, 0), to: (4, 1) }
material neo_hooke { E: 100, nu: 0.3 }
formulation displacement
mesh { degree: 2, elements: 12 }
boundary wall on bar.u0 { u: (0, 0) }
boundary end on bar.u1 { traction: (0, 0.5 * sin(5000 * t)) }
solve { steps: 100000 }
output tip = uy at (4, 1)
`;
