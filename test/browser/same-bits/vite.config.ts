export { default } from "../../../apps/game/vite.config.ts";
