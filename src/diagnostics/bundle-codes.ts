import type { Catalogue } from "./wording.js";

/** Bundles and dual formats. */
export const bundleCodes = {} satisfies Catalogue;
