/** A PLA as an engineer would write it in Verilog: a sum of products for each output, and x where it is free. */
export function plaToVerilog(text, module) {
  const lines = text.split('\n').map((line) => line.replace(/#.*/, '').trim());
  const keyword = (name) => lines.find((line) => line.split(/\s+/)[0] === name)?.split(/\s+/)[1];
  const [inputs, outputs, type] = [Number(keyword('.i')), Number(keyword('.o')), keyword('.type') ?? 'fd'];
  if (!['f', 'fd', 'fr', 'fdr'].includes(type)) throw new Error(`${module}: .type ${type} is not handled here`);
  const matrix = lines.flatMap((line) => (line.startsWith('.') ? [] : (line.match(/[-0-4~]/g) ?? []))).join('');
  const rows = matrix.match(new RegExp(`.{${inputs + outputs}}`, 'g'));
  const products = rows.map((row, index) => {
    const literals = [...row.slice(0, inputs)].flatMap(
      (mark, at) => ({ 0: [`~x[${at}]`], 1: [`x[${at}]`] })[mark] ?? [],
    );
    return `  wire p${index} = &{${["1'b1", ...literals].join(', ')}};`;
  });
  const sums = Array.from({ length: outputs }, (_, output) => {
    const sum = (marks) => {
      const terms = rows.flatMap((row, index) => (marks.includes(row[inputs + output]) ? [`p${index}`] : []));
      return `(|{${["1'b0", ...terms].join(', ')}})`;
    };
    const listed = type.includes('r') ? `${sum('14')} ? 1'b1 : ${sum('0')} ? 1'b0 : 1'bx` : sum('14');
    return `  assign y[${output}] = ${type.includes('d') ? `${sum('-2')} ? 1'bx : ` : ''}${listed};`;
  });
  const header = `module ${module} (input [${inputs - 1}:0] x, output [${outputs - 1}:0] y);`;
  return [header, ...products, ...sums, 'endmodule', ''].join('\n');
}
