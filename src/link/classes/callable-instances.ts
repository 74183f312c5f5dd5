// `@returns {Client}` on a factory that returns a function with a client's members.
import { bare, intersectionOf, typeOfDeclared } from "../../model/build-types.js";
import type { Declaration } from "../../model/declarations.js";

/** No class says that its instances can be called, so the function joins it. Any other written type says all there is. */
export function addCallableResult({ value: { callableResult }, signatures }: Declaration): void {
  const result = signatures.length === 1 ? signatures[0]!.returns : undefined;
  if (!callableResult || result?.kind !== "slot") return;
  const written = bare(result);
  const isInstance = written.kind === "declared" && !written.query && written.declaration.kind === "class";
  if (isInstance) result.type = intersectionOf([written, typeOfDeclared(callableResult)]);
}
