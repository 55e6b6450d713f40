// The codes under which operations share the cache: from 1 to 31.
export const AND = 1;
export const XOR = 2;
export const ITE = 3;
export const DISJOINT = 4;
export const AGREE = 5;
export const COFACTOR = 6;
export const EXISTS = 7;
export const AND_EXISTS = 8;
export const MATCH_SIBLINGS = 9;
export const SIGNATURE = 10;
export const KLEENE_NOT = 11;
export const MEET = 12;
export const JOIN = 13;
export const REALIZES = 14;
export const VALUES = 15;
export const DROP_VARIABLE = 16;
