/**
 * A bundle's second line. No source has a bundle's name, so without this line a build that shares its folder would
 * take it for stale.
 */
export const BUNDLE_MARK = "// This file is a bundle.";
