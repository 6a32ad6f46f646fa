import type { Flavour, Level } from "../levels/level.ts";

export interface Theme {
  readonly sky: string;
  readonly horizon: string;
  readonly icing: string;
  readonly sponge: string;
  readonly filling: string;
  readonly hills: readonly string[];
}

export const THEMES: Readonly<Record<Level["theme"], Theme>> = {
  vanilla: {
    sky: "#7cc8f5",
    horizon: "#ffeef0",
    icing: "#ffa3c0",
    sponge: "#f7cf87",
    filling: "#e8527a",
    hills: ["#ffc2d6", "#ffe2b0", "#d9c6ff"],
  },
  peach: {
    sky: "#ff9f9a",
    horizon: "#fff0d2",
    icing: "#fff3e0",
    sponge: "#e79a55",
    filling: "#ff7b47",
    hills: ["#ffbf94", "#ffd98f", "#ffb0b5"],
  },
  mint: {
    sky: "#6fd3dc",
    horizon: "#f2fff0",
    icing: "#fffdf4",
    sponge: "#bfdc84",
    filling: "#7a4630",
    hills: ["#b4ecc8", "#e0f2a8", "#a8e2ee"],
  },
  blueberry: {
    sky: "#7f8df0",
    horizon: "#f0e6ff",
    icing: "#c0a6ff",
    sponge: "#f3d9a4",
    filling: "#6747c4",
    hills: ["#b9c0ff", "#e2c2ff", "#b5dcff"],
  },
  lemon: {
    sky: "#62bdf5",
    horizon: "#fffbe0",
    icing: "#ffe066",
    sponge: "#fbe3ae",
    filling: "#ffa92e",
    hills: ["#fff0a0", "#cfeeb0", "#ffd5b0"],
  },
  dusk: {
    sky: "#5b4bb0",
    horizon: "#ffc2b0",
    icing: "#fff0ee",
    sponge: "#b83a4e",
    filling: "#ffd9dc",
    hills: ["#c58ad6", "#f297bc", "#9c86dc"],
  },
};

export const FLAVOURS: Readonly<Record<Flavour, string>> = {
  berry: "#f52d62",
  orange: "#ff7d1a",
  lemon: "#ffc814",
  grape: "#9b4dff",
};

export const PLAYER = { firm: "#00c98d", soft: "#8fdc14" };

export const SPRINKLES = ["#ff5c8a", "#ffd23f", "#4fc3f7", "#7bdc8b", "#b388ff", "#ffffff"];

export const INK = "#2b1626";
export const CREAM = "#fffaf0";
export const CHERRY = "#ee1740";
export const CHOCOLATE = "#74402c";
export const COCOA = "#8a4a2f";
export const BISCUIT = "#e9a85a";
export const TOAST = "#bf7431";
