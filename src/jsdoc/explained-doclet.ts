/** A doclet in the shape that `jsdoc -X` gives. */
export interface ExplainedDoclet {
  name: string;
  longname: string;
  kind: string;
}
