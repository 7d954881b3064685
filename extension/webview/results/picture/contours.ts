import {
  BufferAttribute,
  Color,
  DataTexture,
  DoubleSide,
  LinearFilter,
  LinearSRGBColorSpace,
  ShaderMaterial,
} from 'three';
import { shareOf, type ColourScale } from '../colour-scale.ts';

const TEXELS = 256;

const VERTEX_SHADER = /* glsl */ `
  #include <clipping_planes_pars_vertex>
  attribute vec2 level;
  varying vec2 vLevel;
  varying vec3 vNormal;

  void main() {
    vLevel = level;
    vNormal = normalMatrix * normal;
    vec4 mvPosition = modelViewMatrix * vec4(position, 1.0);
    gl_Position = projectionMatrix * mvPosition;
    #include <clipping_planes_vertex>
  }`;

const LOOK_UP = /* glsl */ `
  #include <clipping_planes_pars_fragment>
  uniform sampler2D colours;
  varying vec2 vLevel;

  float shareOfScale() {
    return vLevel.x / max(vLevel.y, 1e-6);
  }

  vec3 colourAt(float share) {
    return texture2D(colours, vec2((clamp(share, 0.0, 1.0) * ${TEXELS - 1}.0 + 0.5) / ${TEXELS}.0, 0.5)).rgb;
  }

  // Black or white, whichever shows.
  vec3 inkOn(vec3 colour) {
    return vec3(step(dot(colour, vec3(0.3, 0.59, 0.11)), 0.27));
  }`;

const LINE_SHADER = /* glsl */ `
  ${LOOK_UP}
  uniform float opacity;

  void main() {
    #include <clipping_planes_fragment>
    vec3 ink = inkOn(colourAt(shareOfScale()));
    gl_FragColor = vec4(ink, opacity * (1.0 - 0.35 * ink.r));
  }`;

// The value is interpolated and the colour looked up for each pixel, so that contours are right inside a triangle.
const FILL_SHADER = /* glsl */ `
  ${LOOK_UP}
  uniform float bands;
  uniform bool isBanded;
  uniform bool hasIsolines;
  uniform bool isShaded;
  varying vec3 vNormal;

  vec3 bandColour(float band) {
    return colourAt((clamp(band, 0.0, bands - 1.0) + 0.5) / bands);
  }

  void main() {
    float share = shareOfScale();
    float band = share * bands;
    float border = floor(band + 0.5);
    float slope = length(vec2(dFdx(band), dFdy(band)));
    float pixelsPastBorder = (band - border) / max(slope, 1e-5);
    #include <clipping_planes_fragment>

    vec3 colour = isBanded
      ? mix(bandColour(border - 1.0), bandColour(border), smoothstep(-0.6, 0.6, pixelsPastBorder))
      : colourAt(share);
    if (hasIsolines && slope > 1e-5 && border > 0.5 && border < bands - 0.5) {
      colour = mix(colour, inkOn(colour), 0.65 * (1.0 - smoothstep(0.2, 1.1, abs(pixelsPastBorder))));
    }
    if (vLevel.y < 1e-6) colour = vec3(0.5);
    if (isShaded && length(vNormal) > 1e-6) {
      colour *= 0.62 + 0.38 * abs(dot(normalize(vNormal), normalize(vec3(-0.3, 0.5, 0.8))));
    }
    gl_FragColor = vec4(colour, 1.0);
  }`;

/**
 * For each vertex, its share of the way up the scale and a weight. Where the field is singular both are 0,
 * and the quotient of their interpolants takes its value from the other corners.
 */
export function levelAttribute(values: Float32Array, scale: ColourScale): BufferAttribute {
  const levels = new Float32Array(2 * values.length);
  for (let vertex = 0; vertex < values.length; vertex++) {
    if (!Number.isFinite(values[vertex])) continue;
    levels[2 * vertex] = shareOf(scale, scale.uniform ?? values[vertex]);
    levels[2 * vertex + 1] = 1;
  }
  return new BufferAttribute(levels, 2);
}

export interface ContourStyle {
  isBanded: boolean;
  hasIsolines: boolean;
  isShaded: boolean;
}

/** Fills a surface that has a `levelAttribute`. */
export class ContourMaterial extends ShaderMaterial {
  readonly #texels = new Uint8Array(4 * TEXELS);
  readonly #texture = new DataTexture(this.#texels, TEXELS, 1);

  constructor() {
    super({
      vertexShader: VERTEX_SHADER,
      fragmentShader: FILL_SHADER,
      side: DoubleSide,
      clipping: true,
      // Pushed back a little, so that lines on the surface stay in front of it.
      polygonOffset: true,
      polygonOffsetFactor: 1.5,
      polygonOffsetUnits: 2,
    });
    this.#texture.magFilter = LinearFilter;
    this.uniforms = { colours: { value: this.#texture } };
    for (const name of ['bands', 'isBanded', 'hasIsolines', 'isShaded']) this.uniforms[name] = { value: 0 };
  }

  /** For lines on the same vertices. They are light where the contours are dark. */
  createLineMaterial(): ShaderMaterial {
    const material = new ShaderMaterial({
      vertexShader: VERTEX_SHADER,
      fragmentShader: LINE_SHADER,
      clipping: true,
      transparent: true,
      depthWrite: false,
    });
    material.uniforms = { colours: this.uniforms.colours, opacity: { value: 1 } };
    return material;
  }

  show(scale: ColourScale, style: ContourStyle): void {
    const colour = new Color();
    for (let texel = 0; texel < TEXELS; texel++) {
      // Read as linear, so that three.js leaves the sRGB numbers as they are.
      const { r, g, b } = colour.setStyle(scale.colourAt(texel / (TEXELS - 1)), LinearSRGBColorSpace);
      this.#texels.set(
        [r, g, b, 1].map((channel) => Math.round(255 * channel)),
        4 * texel,
      );
    }
    this.#texture.needsUpdate = true;
    const isVaried = scale.uniform === undefined;
    this.uniforms.bands.value = scale.bands;
    this.uniforms.isBanded.value = style.isBanded && isVaried;
    this.uniforms.hasIsolines.value = style.hasIsolines && isVaried;
    this.uniforms.isShaded.value = style.isShaded;
  }
}
