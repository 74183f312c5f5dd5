import { createRequire } from "node:module";

export const VERSION = (createRequire(import.meta.url)("doclet-dts/package.json") as { version: string }).version;
