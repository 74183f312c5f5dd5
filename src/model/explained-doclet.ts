/** The alternatives of a type, each as its author wrote it. */
export interface ExplainedType {
  names: string[];
}

/** A parameter, a property, a result or an exception. */
export interface ExplainedParameter {
  name?: string;
  type?: ExplainedType;
  description?: string;
  optional?: boolean;
  nullable?: boolean;
  /** It is a rest parameter. */
  variable?: boolean;
  defaultvalue?: unknown;
}

/** A tag that has no field of its own in a doclet. */
export interface ExplainedTag {
  /** In lower case. */
  title: string;
  originalTitle: string;
  text: string;
  value?: string | ExplainedParameter;
}

/** A doclet in the shape that `jsdoc -X` gives. */
export interface ExplainedDoclet extends ExplainedParameter {
  name: string;
  longname: string;
  /** `class`, `function`, `member`, `constant`, `typedef`, `module`, `namespace`, `interface`, `event` and so on. */
  kind: string;
  scope?: "global" | "static" | "instance" | "inner";
  memberof?: string;
  comment: string;
  classdesc?: string;
  params?: ExplainedParameter[];
  returns?: ExplainedParameter[];
  yields?: ExplainedParameter[];
  exceptions?: ExplainedParameter[];
  properties?: ExplainedParameter[];
  examples?: string[];
  augments?: string[];
  implements?: string[];
  mixes?: string[];
  access?: string;
  ignore?: boolean;
  /** The code has no comment. Only plugins and filters are given such a doclet. */
  undocumented?: boolean;
  tags?: ExplainedTag[];
  meta: {
    filename: string;
    /** The file's folder. */
    path: string;
    lineno: number;
    /** From 0. */
    columnno: number;
    range: [number, number];
    code: { name?: string; type?: string; value?: unknown; paramnames?: string[] };
  };
  /** The fields of JSDoc's other tags, such as `since` and `deprecated`, and what plugins add. */
  [field: string]: unknown;
}
