import { hasHistory, type Material } from './material.ts';

/** From here on, the bulk modulus is some 50 times the shear modulus. */
const NEARLY_INCOMPRESSIBLE = 0.49;

export function isNearlyIncompressible({ constants }: Material): boolean {
  return constants.nu >= NEARLY_INCOMPRESSIBLE;
}

/** Whether displacements alone come out too stiff. Plastic flow keeps the volume too. */
export function locks(material: Material): boolean {
  return isNearlyIncompressible(material) || hasHistory(material.law);
}
