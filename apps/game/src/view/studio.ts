// Light, shadow and the materials that all meshes share.
import "@babylonjs/core/Lights/Shadows/shadowGeneratorSceneComponent.js";
import { DirectionalLight } from "@babylonjs/core/Lights/directionalLight.js";
import { HemisphericLight } from "@babylonjs/core/Lights/hemisphericLight.js";
import { ShadowGenerator } from "@babylonjs/core/Lights/Shadows/shadowGenerator.js";
import { FresnelParameters } from "@babylonjs/core/Materials/fresnelParameters.js";
import { StandardMaterial } from "@babylonjs/core/Materials/standardMaterial.js";
import type { BaseTexture } from "@babylonjs/core/Materials/Textures/baseTexture.js";
import { Color3 } from "@babylonjs/core/Maths/math.color.js";
import { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import type { Mesh } from "@babylonjs/core/Meshes/mesh.js";
import type { Scene } from "@babylonjs/core/scene.js";
import type { Theme } from "./palette.ts";
import { spongeTexture, windowTexture } from "./textures.ts";

const grey = (level: number): Color3 => new Color3(level, level, level);

export class Studio {
  readonly scene: Scene;
  readonly theme: Theme;
  /** These three take their colours from a mesh's vertices. */
  readonly matte: StandardMaterial;
  readonly glossy: StandardMaterial;
  readonly unlit: StandardMaterial;
  readonly sponge: StandardMaterial;
  readonly #windows: BaseTexture;
  readonly #sun: DirectionalLight;
  readonly #shadows: ShadowGenerator;

  constructor(scene: Scene, theme: Theme) {
    this.scene = scene;
    this.theme = theme;
    const sky = new HemisphericLight("sky", new Vector3(-0.2, 0.35, -1), scene);
    sky.diffuse = new Color3(0.87, 0.82, 0.81);
    sky.groundColor = new Color3(0.5, 0.42, 0.56);
    sky.specular = Color3.Black();
    this.#sun = new DirectionalLight("sun", new Vector3(0.2, -1, 0.3).normalize(), scene);
    this.#sun.diffuse = new Color3(0.32, 0.35, 0.31);
    this.#sun.shadowFrustumSize = 26;
    this.#sun.shadowMinZ = 1;
    this.#sun.shadowMaxZ = 50;
    this.#shadows = new ShadowGenerator(1024, this.#sun);
    this.#shadows.usePercentageCloserFiltering = true;
    this.#shadows.transparencyShadow = true;
    this.#shadows.bias = 0.004;
    this.#shadows.frustumEdgeFalloff = 0.3;

    this.#windows = windowTexture(scene);
    this.matte = this.#material("matte", 0);
    this.glossy = this.#material("glossy", 0.35);
    this.sponge = this.#material("sponge", 0);
    this.sponge.diffuseTexture = spongeTexture(scene, theme);
    this.unlit = this.#material("unlit", 0);
    this.unlit.disableLighting = true;
    this.unlit.emissiveColor = Color3.White();
    this.unlit.fogEnabled = false;
  }

  /** Wet and clear, and glowing in the middle as if light scattered in it. */
  jelly(color: string): StandardMaterial {
    const material = this.#material("jelly", 0.7);
    material.specularPower = 160;
    material.reflectionTexture = this.#windows;
    material.reflectionFresnelParameters = new FresnelParameters({ leftColor: grey(1), rightColor: grey(0.55) });
    material.emissiveFresnelParameters = new FresnelParameters({ leftColor: grey(0.1), rightColor: grey(1), power: 2 });
    material.useEmissiveAsIllumination = true;
    material.alpha = 0.88;
    tintJelly(material, Color3.FromHexString(color));
    return material;
  }

  /** Makes a mesh cast and receive shadows. */
  shade(mesh: Mesh): Mesh {
    this.#shadows.addShadowCaster(mesh, false);
    mesh.receiveShadows = true;
    return mesh;
  }

  /** The shadow map covers only the surroundings of `focus`. It moves in whole texels, so that edges do not crawl. */
  follow(focus: Vector3): void {
    const { direction, position, shadowFrustumSize } = this.#sun;
    const texel = shadowFrustumSize / this.#shadows.mapSize;
    const right = Vector3.Up().cross(direction).normalize();
    position.copyFrom(direction).scaleInPlace(focus.dot(direction) - 22);
    for (const axis of [right, direction.cross(right)]) {
      axis.scaleAndAddToRef(texel * Math.round(focus.dot(axis) / texel), position);
    }
  }

  #material(name: string, shine: number): StandardMaterial {
    const material = new StandardMaterial(name, this.scene);
    material.specularColor = grey(shine);
    material.specularPower = 40;
    return material;
  }
}

export function tintJelly(material: StandardMaterial, color: Color3): void {
  color.scaleToRef(0.8, material.diffuseColor);
  Color3.LerpToRef(color, Color3.White(), 0.15, material.emissiveColor);
  material.emissiveColor.scaleInPlace(0.45);
}
