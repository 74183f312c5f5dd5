// What the link stage offers: the whole project's names, owners and bases, and the choice of what is public.
export { findInherited, inheritedSignatures, libraryAncestor } from "./classes/ancestry.js";
export { baseOf, extendThrough, insertBridgeClass, removeEmptyBridges } from "./classes/heritage.js";
export { fitToAccessor, fitToProperty } from "./classes/inheritance.js";
export { returnThis } from "./classes/this-results.js";
export { meaningOfThis } from "./classes/this-type.js";
export { anyCallback } from "./code/classic-words.js";
export { mayBeShape } from "./flow/parameters.js";
export { resolveExportedName } from "./names/aliases.js";
export { referencesBackTo } from "./names/cycles.js";
export { best, declarationOf, type Entity, type Meaning } from "./names/entities.js";
export type { Names } from "./names/names.js";
export { promised } from "./names/type-linker.js";
export { scopeOf, type TypeScope } from "./names/type-scope.js";
export { nameParametersApart } from "./names/well-formed.js";
export {
  bySourceOrder,
  distinct,
  isHidden,
  loadedDeclarations,
  meaningsOf,
  publicPart,
  select,
  type Visibility,
} from "./select.js";
export { exportTargets, typeAliasOf } from "./plans.js";
export { mergesWithClasses, usedTypeExports } from "./used-types.js";
export { link, type Linked } from "./steps.js";
export { renameScriptLocals } from "./names/scripts.js";
export { matchesPattern } from "./hide.js";
export { unresolvedReexports } from "./reexports.js";
export { hasNamesake } from "./flow/namesakes.js";
