interface Token {
  text: string;
  kind?: 'comment' | 'keyword' | 'free' | 'name';
}

const VERILOG_KEYWORDS =
  '(?:end)?(?:module|case|function|generate)|case[xz]|input|output|inout|wire|reg|logic|assign|always\\w*|' +
  'begin|end|if|else|for|default|parameter|localparam|posedge|negedge|initial';
const VERILOG = new RegExp(
  `(?<comment>//.*)|(?<free>\\d*'[bodh]?[\\da-f_]*x[\\da-fx_]*\\b)|(?<keyword>\\b(?:${VERILOG_KEYWORDS})\\b|\`\\w+)|(?<name>(?<!')\\b[a-z_][\\w$]*)`,
  'gi',
);
const BERKELEY = /(?<comment>#.*)|(?<keyword>^\s*\.\w+)/g;

/** A line in pieces to colour. Each line stands alone, so that only those in view need be looked at. */
export function sourceTokens(line: string, verilog: boolean): Token[] {
  const tokens: Token[] = [];
  let end = 0;
  for (const { 0: text, index, groups = {} } of line.matchAll(verilog ? VERILOG : BERKELEY)) {
    tokens.push(
      { text: line.slice(end, index) },
      { text, kind: groups.comment ? 'comment' : groups.free ? 'free' : groups.name ? 'name' : 'keyword' },
    );
    end = index + text.length;
  }
  return [...tokens, { text: line.slice(end) }];
}
