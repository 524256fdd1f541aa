import type { Finding } from '@offline/core';
import type { LayerReport } from './survey';

const WIDTH = 100;
const LABEL_WIDTH = 11;

/** What holds for the whole server is said with its first layer only. */
export function layerPrinter(verbose: boolean): (report: LayerReport) => string {
  const said = new Set<string>();
  const isNews = ({ topic, message }: Finding) =>
    (topic !== 'cors' && topic !== 'reachable') || said.size < said.add(message).size;

  return ({ name, downloads, editable, readOnlyColumns, findings }) => {
    const except =
      readOnlyColumns.length > 0 ? `, except ${readOnlyColumns.map((each) => `"${each}"`).join(', ')}` : '';
    const shown = findings.filter((finding) => (verbose || finding.level !== 'ok') && isNews(finding));
    return [
      printable(name),
      row('download', downloads ? 'yes' : 'no'),
      row('edit', editable ? `offered${except}` : 'no'),
      ...shown.map(({ level, message }) => row(level, message.charAt(0).toUpperCase() + message.slice(1))),
      '',
    ].join('\n');
  };
}

export function summary(reports: readonly LayerReport[]): string {
  const count = (holds: (report: LayerReport) => boolean) => reports.filter(holds).length;
  return (
    `Layers: ${reports.length}. Can be downloaded: ${count(({ downloads }) => downloads)}. ` +
    `Offer edits: ${count(({ editable }) => editable)}. With errors: ${count(({ ok }) => !ok)}.`
  );
}

function row(label: string, text: string): string {
  const lines =
    printable(text).match(new RegExp(`\\S.{0,${WIDTH - LABEL_WIDTH - 2}}(?=\\s|$)|\\S+`, 'g')) ?? [];
  return `  ${label}`.padEnd(LABEL_WIDTH) + lines.join(`\n${' '.repeat(LABEL_WIDTH)}`);
}

/** A server's words must not steer the terminal. */
export const printable = (text: string) => text.replace(/\p{Cc}/gu, ' ');
