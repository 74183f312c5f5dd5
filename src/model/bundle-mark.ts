/** A bundle's second line. It has no source of its own name, so a build that shares its folder would take it for stale. */
export const BUNDLE_MARK = "// This file is a bundle.";
