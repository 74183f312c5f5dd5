// The arguments that a function which only the compiler finds hands to one of another file.
import { pathOf } from "../../model/build-types.js";
import type { HandedArgument } from "../../model/modules.js";
import type { Source } from "../../model/project.js";
import { type Callees, callableOf } from "./callees.js";
import { OmissionRules } from "./omissions.js";

/** The scan trusts the callees that it cannot see. A parameter is required after all if one of those needs it. */
export function requireHandedArguments(callees: Callees, source: Source): void {
  const mayBeUndefined = (handed: HandedArgument): boolean => {
    const callee = callableOf(callees.namedIn(source, pathOf(...handed.names)));
    const destination = callee && callees.parameterOf(callee, handed.position);
    if (handed.needsNo && destination?.signature.code?.affirmsAbsent) return false;
    return (
      !destination || new OmissionRules(callees, callee, destination.signature).takesUndefined(destination, handed)
    );
  };
  const { outline } = source.module;
  outline.sparedParameters = outline.sparedParameters.filter(({ handedOn }) => handedOn.every(mayBeUndefined));
}
