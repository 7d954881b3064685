export const PAIRS = ['taylor_hood', 'nedelec', 'raviart_thomas'];

/** A fluid on the given patches, with lets for the discretisation. */
export function flow(text: string): string {
  return `
    let N = 4
    let degree = 2
    let continuity = degree - 1
    let pair = taylor_hood
    let corners = tspline
    let viscous = symmetric
    let mu = 1
    material fluid { mu: mu }
    formulation stokes { pair: pair, corners: corners, viscous: viscous }
    mesh { degree: degree, elements: N, continuity: continuity }
    ${text}`;
}
