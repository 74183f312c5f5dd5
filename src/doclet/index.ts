// Doc comments as descriptions and tags, and what an editor shows of them.
export { type Doclet, findTag, type Tag, tagsNamed } from "./doclet.js";
export { docOf, hoverOf, hoverOfMember, parameterHover, resultHover } from "./hover.js";
export { readDoclets } from "./read-doclets.js";
export { parseTag } from "./parse-tag.js";
export { canonicalTag, TAG_RULES } from "./tags.js";
