// Seeded outlines whose areas are known in closed form.

export function randomSource(seed: number): () => number {
  let state = Math.imul(seed + 1, 2654435761) >>> 0;
  return () => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return (Math.imul(state ^ (state >>> 15), 2246822519) >>> 0) / 2 ** 32;
  };
}

const text = ([x, y]: number[]) => `(${x}, ${y})`;
const minus = (a: number[], b: number[]) => [a[0] - b[0], a[1] - b[1]];
const cross = (a: number[], b: number[]) => a[0] * b[1] - a[1] * b[0];

function distanceToSide(point: number[], from: number[], to: number[]): number {
  const [side, offset] = [minus(to, from), minus(point, from)];
  const share = (side[0] * offset[0] + side[1] * offset[1]) / (side[0] ** 2 + side[1] ** 2);
  const along = Math.min(1, Math.max(0, share));
  return Math.hypot(offset[0] - along * side[0], offset[1] - along * side[1]);
}

/** A star-shaped polygon about the origin, with fillets, chamfers, arcs and holes. */
export function randomOutline(seed: number): { settings: string; area: number } {
  const random = randomSource(seed);
  const count = 3 + Math.floor(10 * random() ** 2);
  const stretch = 1 + 4 * random() ** 3;
  const corners = Array.from({ length: count }, (_, k) => {
    const [angle, radius] = [(2 * Math.PI * (k + 0.45 * random())) / count, 2 + 8 * random()];
    return [stretch * radius * Math.cos(angle), radius * Math.sin(angle)];
  });
  const at = (k: number) => corners[(k + count) % count];
  const sideLength = (k: number) => Math.hypot(...minus(at(k + 1), at(k)));
  const turnAt = (k: number) => {
    const [a, b] = [minus(at(k), at(k - 1)), minus(at(k + 1), at(k))];
    return Math.atan2(cross(a, b), a[0] * b[0] + a[1] * b[1]);
  };
  /** How far a corner is from the sides that do not end in it. */
  const roomAt = (k: number) =>
    Math.min(...corners.slice(2).map((_, j) => distanceToSide(at(k), at(k + j + 1), at(k + j + 2))));

  let area = corners.reduce((sum, corner, k) => sum + cross(corner, at(k + 1)) / 2, 0);
  /** How far the outline strays from the polygon. */
  let stray = 0;
  const isPlain = corners.map(() => random() < 0.5);
  const items = corners.flatMap((corner, k) => {
    const turn = turnAt(k);
    if (!isPlain[k]) {
      const cut = (0.02 + 0.4 * random()) * Math.min(sideLength(k - 1), sideLength(k), roomAt(k));
      const radius = cut / Math.tan(Math.abs(turn) / 2);
      const isFillet = random() < 0.7;
      const lost = isFillet
        ? radius * cut - (radius ** 2 * Math.abs(turn)) / 2
        : (cut ** 2 * Math.abs(Math.sin(turn))) / 2;
      area -= Math.sign(turn) * lost;
      stray = Math.max(stray, (cut * Math.abs(Math.sin(turn))) / 2);
      return [isFillet ? `fillet(${text(corner)}, ${radius})` : `chamfer(${text(corner)}, ${cut})`];
    }
    if (!isPlain[(k + 1) % count] || random() < 0.5) return [text(corner)];
    const widest = Math.min(
      ...[k, k + 1].flatMap((j) => [Math.PI - Math.abs(turnAt(j)), roomAt(j) / sideLength(k)]),
    );
    const sweep = (0.1 + 0.8 * random()) * widest * (random() < 0.5 ? 1 : -1);
    const radius = sideLength(k) / 2 / Math.sin(sweep / 2);
    area += (radius ** 2 * (sweep - Math.sin(sweep))) / 2;
    stray = Math.max(stray, Math.abs(radius) * (1 - Math.cos(sweep / 2)));
    return [text(corner), `arc(${radius})`];
  });

  const taken: { centre: number[]; reach: number }[] = [];
  const holes = Array.from({ length: Math.floor(6 * random() ** 2) }).flatMap(() => {
    const k = Math.floor(count * random());
    const [a, b] = [0.5 * random(), 0.5 * random()];
    const centre = [0, 1].map((axis) => a * at(k)[axis] + b * at(k + 1)[axis]);
    const room = Math.min(
      ...corners.map((corner, j) => distanceToSide(centre, corner, at(j + 1)) - stray),
      ...taken.map((other) => Math.hypot(...minus(centre, other.centre)) - other.reach),
    );
    if (room < 0.1) return [];
    const [reach, aspect, angle] = [(0.2 + 0.78 * random()) * room, 0.2 + 0.7 * random(), 7 * random()];
    const towards = (length: number, turn = 0) =>
      text([centre[0] + length * Math.cos(angle + turn), centre[1] + length * Math.sin(angle + turn)]);
    const [half, radius] = [reach * (1 - aspect), reach * aspect];
    const [hole, size] = [
      [`circle(${text(centre)}, ${reach})`, Math.PI * reach ** 2],
      [`ellipse(${text(centre)}, ${reach}, ${radius}, ${angle})`, Math.PI * reach * radius],
      [`slot(${towards(half)}, ${towards(-half)}, ${radius})`, Math.PI * radius ** 2 + 4 * half * radius],
      [`[${towards(reach)}, ${towards(radius, Math.PI / 2)}, ${towards(-reach)}]`, reach * radius],
    ][Math.floor(4 * random())] as [string, number];
    taken.push({ centre, reach });
    area -= size;
    return [hole];
  });
  const inOrder = random() < 0.5 ? items : items.toReversed();
  return { settings: `outline: [${inOrder.join(', ')}], holes: [${holes.join(', ')}]`, area };
}
