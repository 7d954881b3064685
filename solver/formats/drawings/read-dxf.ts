import { START_OF_FILE } from '../../diagnostics/diagnostic.ts';
import { withoutRounding } from '../../geometry/regions/curve.ts';
import type { Drawing } from '../../model/model.ts';
import { codes } from '../codes.ts';
import { quoted } from '../scanner.ts';
import { DXF_CURVES, ownPlaneOf, type Entity } from './dxf-curves.ts';
import { dxfRecords, type DxfRecord } from './dxf-records.ts';
import { Sheet, type Transform } from './sheet.ts';

/** What is no part of an outline, and is left out without a word. */
const ANNOTATION =
  /^(M?TEXT|RTEXT|\w*DIMENSION|\w*LEADER|TOLERANCE|ATTRIB|ATTDEF|HATCH|SOLID|POINT|XLINE|RAY|VIEWPORT|WIPEOUT|IMAGE|OLE2?FRAME|ACAD_TABLE|SEQEND)$/;
/** Line types that are broken, where the file does not define them. */
const BROKEN = /CENTER|DASH|HIDDEN|PHANTOM|DOT|BORDER|DIVIDE/;

/** What an entity takes from the INSERT that brings it. */
interface Parent {
  transform: Transform;
  layer: string;
  lineType: string;
  depth: number;
}

/** Reads the model space of a DXF from R12 on, as text or binary. */
export function readDxf(bytes: Uint8Array): Drawing {
  return new DxfReader(dxfRecords(bytes)).read();
}

class DxfReader {
  private readonly sheet = new Sheet();
  private readonly model: Entity[] = [];
  /** Names in a DXF ignore case, so these are all by their capitals. */
  private readonly blocks = new Map<string, { header: DxfRecord; entities: Entity[] }>();
  private readonly layers = new Map<string, DxfRecord>();
  private readonly lineTypes = new Map<string, DxfRecord>();

  constructor(records: readonly DxfRecord[]) {
    let entities: Entity[] | undefined;
    let isOpen = false;
    for (const record of records) {
      const name = record.text(2)?.toUpperCase() ?? '';
      if (record.type === 'SECTION' || record.type === 'ENDSEC') {
        isOpen = record.type === 'SECTION' && (name === 'ENTITIES' || name === 'BLOCKS');
        entities = isOpen && name === 'ENTITIES' ? this.model : undefined;
      } else if (record.type === 'BLOCK') {
        this.blocks.set(name, { header: record, entities: (entities = []) });
      } else if (record.type === 'ENDBLK') entities = undefined;
      else if (record.type === 'LAYER') this.layers.set(name, record);
      else if (record.type === 'LTYPE') this.lineTypes.set(name, record);
      else if (record.type === 'VERTEX') entities?.at(-1)?.vertices.push(record);
      else entities?.push({ record, vertices: [] });
    }
    if (isOpen)
      throw codes.fault(
        'file-malformed',
        records.at(-1)?.source ?? START_OF_FILE,
        'The file ends within a section, so some of the drawing may be missing. Export it again.',
      );
  }

  read(): Drawing {
    this.draw(this.model, { transform: (point) => point, layer: '0', lineType: 'CONTINUOUS', depth: 0 });
    return this.sheet.drawing();
  }

  private draw(entities: readonly Entity[], parent: Parent): void {
    for (const entity of entities) {
      const { record } = entity;
      this.sheet.visit(parent.depth, record);
      const ownLayer = record.text(8) ?? '0';
      const layer = ownLayer === '0' ? parent.layer : ownLayer;
      const lineType = this.lineTypeOf(record, layer, parent);
      const isInvisible = record.number(67, 0) === 1 || record.number(60, 0) === 1;
      if (isInvisible || ANNOTATION.test(record.type)) continue;
      if (record.type === 'INSERT') {
        if (!this.layers.get(layer.toUpperCase())?.hasFlag(1))
          this.insert(record, { ...parent, layer, lineType });
      } else if (this.isHidden(layer) || this.isBroken(lineType)) {
        continue;
      } else if (Object.hasOwn(DXF_CURVES, record.type)) {
        this.sheet.add(DXF_CURVES[record.type](entity, this.sheet), [layer], parent.transform, record);
      } else {
        this.sheet.doubt(`The entity ${quoted(record.type)} cannot be read, and was left out`);
      }
    }
  }

  private lineTypeOf(record: DxfRecord, layer: string, parent: Parent): string {
    const own = record.text(6)?.toUpperCase() ?? 'BYLAYER';
    if (own === 'BYLAYER')
      return this.layers.get(layer.toUpperCase())?.text(6)?.toUpperCase() ?? 'CONTINUOUS';
    return own === 'BYBLOCK' ? parent.lineType : own;
  }

  /** A layer is frozen by a flag, and switched off by a negative colour. */
  private isHidden(layer: string): boolean {
    const entry = this.layers.get(layer.toUpperCase());
    return (
      layer.toUpperCase() === 'DEFPOINTS' ||
      (entry !== undefined && (entry.hasFlag(1) || entry.number(62, 7) < 0))
    );
  }

  /** Centre lines and hidden edges have gaps, which are negative lengths in their pattern. */
  private isBroken(lineType: string): boolean {
    return (
      this.lineTypes
        .get(lineType)
        ?.numbers(49)
        .some((length) => length < 0) || BROKEN.test(lineType)
    );
  }

  private insert(record: DxfRecord, parent: Parent): void {
    const name = record.text(2) ?? '';
    const block = this.blocks.get(name.toUpperCase());
    if (!block || block.header.hasFlag(4))
      return this.sheet.doubt(`The block ${quoted(name)} is not in this file, and was left out`);
    const base = [10, 20].map((code) => block.header.number(code, 0));
    const [place, scales, steps] = [
      [10, 20],
      [41, 42],
      [44, 45],
    ].map((pair) => pair.map((code) => record.number(code, 0)));
    const [columns, rows] = [70, 71].map((code) => Math.max(1, record.number(code, 1)));
    const angle = (record.number(50, 0) * Math.PI) / 180;
    const [cos, sin] = [Math.cos(angle), Math.sin(angle)].map(withoutRounding);
    const ownPlane = ownPlaneOf(record);
    for (let copy = 0; copy < columns * rows; copy++) {
      this.sheet.visit(parent.depth, record);
      const cell = [copy % columns, Math.floor(copy / columns)];
      const transform: Transform = (point) => {
        const [x, y] = point.map(
          (value, axis) => (scales[axis] || 1) * (value - base[axis]) + cell[axis] * steps[axis],
        );
        return parent.transform(ownPlane([place[0] + cos * x - sin * y, place[1] + sin * x + cos * y]));
      };
      this.draw(block.entities, { ...parent, transform, depth: parent.depth + 1 });
    }
  }
}
