// What this folder offers: written types and namepaths as trees, and TypeScript's parser for whole files.
export { type MarkedType, restList, signatureOf, unmarked } from "./forms.js";
export { NotAType, TypeScriptReader } from "./from-typescript.js";
export { likelyMeaning } from "./mend.js";
export { parseNamePath, specifiersIn } from "./namepath.js";
export { parseType, TypeReader } from "./read.js";
export {
  isStackOverflow,
  parseSource,
  parseStatement,
  parseTypeParameters,
  parseTypeScript,
  syntaxErrorsOf,
} from "./typescript-parser.js";
