// Packs every package of a built checkout into tools/release/dist.
import { check } from "./checks.mjs";
import { pack } from "./tarballs.mjs";

await check("tools/release/dist holds a tarball of each package", pack);
