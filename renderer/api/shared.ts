// The few rules that the page and the host must apply alike. They need nothing but the API's types.
// eslint-disable-next-line @typescript-eslint/no-restricted-imports
export { type Unlikeness, unlikeness } from '../../workbench/likeness.ts';
// eslint-disable-next-line @typescript-eslint/no-restricted-imports
export { eachResource } from '../../workbench/views/area.ts';
