export const reasonFor = () => undefined;
