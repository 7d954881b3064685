import { START_OF_FILE, type Report } from '../solver/diagnostics/diagnostic.ts';
import type { GeometryFile } from '../solver/formats/geometry-files.ts';
import { buildGeometry } from '../solver/geometry/build.ts';
import type { Geometry } from '../solver/geometry/geometry.ts';

/** Checks a file's patches and finds how they meet, as importing it would. */
export function geometryOfFile({ patches }: GeometryFile, report: Report): Geometry | undefined {
  const definitions = patches.map((imported, index) => ({
    name: `p${index + 1}`,
    source: START_OF_FILE,
    imported,
  }));
  return buildGeometry({ patches: definitions, slits: [] }, {}, report);
}
