// The compiler's codes that more than one part of repair knows.
export const OVERRIDE_DOES_NOT_FIT = 2416;
export const STATICS_DO_NOT_FIT = 2417;
export const TYPEDEF_IS_CIRCULAR = 2456;
export const BASE_IS_PRIVATE = 2675;
export const NOT_GENERIC = 2315;
export const WRONG_ARGUMENT_COUNT = [2314, 2707];
export const NAME_CLASH: ReadonlySet<number> = new Set([2300, 2395, 2397, 2403, 2451, 2567, 2649, 2687, 2717]);
