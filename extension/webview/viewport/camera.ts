import { Box3, MathUtils, OrthographicCamera, Vector3 } from 'three';

/** Where the camera stands. Plain data, in the model's own coordinates, so that it can be saved. */
export interface Pose {
  dimension: 2 | 3;
  /** The point in the middle of the view. */
  target: number[];
  /** The length that one pixel covers. */
  pixelSize: number;
  /** Radians about z, and up from the x-y plane. */
  azimuth: number;
  elevation: number;
}

/** Pixels along each edge that a fitted body keeps clear of. */
export interface Insets {
  top: number;
  right: number;
  bottom: number;
  left: number;
}

export const DIRECTIONS = {
  oblique: { azimuth: -Math.PI / 3, elevation: Math.PI / 7 },
  x: { azimuth: 0, elevation: 0 },
  y: { azimuth: -Math.PI / 2, elevation: 0 },
  z: { azimuth: -Math.PI / 2, elevation: Math.PI / 2 },
};

export function boxCorners({ min, max }: Box3): Vector3[] {
  return Array.from(
    { length: 8 },
    (_, bits) => new Vector3(bits & 1 ? max.x : min.x, bits & 2 ? max.y : min.y, bits & 4 ? max.z : min.z),
  );
}

/** An orthographic camera on a turntable about z. Nothing in it depends on the model's units. */
export class TurntableCamera extends OrthographicCamera {
  pose: Pose = { dimension: 2, target: [0, 0, 0], pixelSize: 1, ...DIRECTIONS.z };
  /** The model's coordinates of the scene's zero. */
  readonly origin = new Vector3();
  /** Of all that is drawn, in the scene's coordinates. */
  readonly bounds = new Box3(new Vector3(), new Vector3(1, 1, 0));

  get extent(): number {
    return this.bounds.getSize(new Vector3()).length() || 1;
  }

  /** Unit vectors to the right, upwards and towards the viewer. */
  axes(): [Vector3, Vector3, Vector3] {
    const { azimuth, elevation } = this.pose;
    const right = new Vector3(-Math.sin(azimuth), Math.cos(azimuth), 0);
    const back = new Vector3(Math.cos(azimuth), Math.sin(azimuth), 0).multiplyScalar(Math.cos(elevation));
    back.z = Math.sin(elevation);
    return [right, back.clone().cross(right), back];
  }

  /** Moves the picture by so many pixels, rightwards and downwards. */
  pan(dx: number, dy: number): void {
    const [right, up] = this.axes();
    const { target, pixelSize } = this.pose;
    const moved = new Vector3().fromArray(target).addScaledVector(right, -dx * pixelSize);
    this.pose.target = moved.addScaledVector(up, dy * pixelSize).toArray();
  }

  orbit(dx: number, dy: number): void {
    const radiansPerPixel = 0.008;
    this.pose.azimuth -= dx * radiansPerPixel;
    this.pose.elevation = MathUtils.clamp(
      this.pose.elevation + dy * radiansPerPixel,
      -Math.PI / 2,
      Math.PI / 2,
    );
  }

  /** Enlarges the picture about the point that is (dx, dy) pixels from its middle. */
  magnify(factor: number, dx = 0, dy = 0): void {
    this.pan(-dx, -dy);
    this.pose.pixelSize = MathUtils.clamp(this.pose.pixelSize / factor, this.extent * 1e-7, this.extent / 20);
    this.pan(dx, dy);
  }

  fit(width: number, height: number, { top, right, bottom, left }: Insets): void {
    const corners = boxCorners(this.bounds);
    const [spanX, spanY] = this.axes().map((axis) => {
      const along = corners.map((corner) => corner.dot(axis));
      return Math.max(...along) - Math.min(...along);
    });
    const roomX = Math.max(width - left - right, 40);
    const roomY = Math.max(height - top - bottom, 40);
    this.pose.pixelSize = Math.max(spanX / roomX, spanY / roomY) || 1 / roomX;
    this.pose.target = this.bounds.getCenter(new Vector3()).add(this.origin).toArray();
    this.pan((left - right) / 2, (top - bottom) / 2);
  }

  /** Brings three.js's matrices into line with the pose. */
  applyPose(width: number, height: number): void {
    const [, up, back] = this.axes();
    const target = new Vector3().fromArray(this.pose.target).sub(this.origin);
    const reach = 2 * this.extent + target.distanceTo(this.bounds.getCenter(new Vector3()));
    this.position.copy(target).addScaledVector(back, reach);
    this.up.copy(up);
    this.lookAt(target);
    this.right = (width * this.pose.pixelSize) / 2;
    this.top = (height * this.pose.pixelSize) / 2;
    this.left = -this.right;
    this.bottom = -this.top;
    this.near = 0;
    this.far = 2 * reach;
    this.updateProjectionMatrix();
    this.updateMatrixWorld();
  }
}
