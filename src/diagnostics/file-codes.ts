import { type Catalogue, error } from "./wording.js";

/** Reading and writing files. */
export const fileCodes = {
  "unreadable-file": (cause: string) => error(`The file cannot be read: ${cause}.`),
  "output-collision": (output: string, other: string) =>
    error(`This file and ${other} would both be declared in ${output}.`, "Rename one, or leave it out of the inputs."),
} satisfies Catalogue;
