import type { Catalogue } from "./wording.js";

/** JSDoc configs and plugins. */
export const jsdocCodes = {} satisfies Catalogue;
