import { choice, dataTableOf, flag, oneOrMore, quantity, table, text } from './parts.ts';

const probeFields = {
  port: quantity('A TCP port that takes a connection.'),
  host: oneOrMore(text(), 'Where the port is; localhost by default. All of a list must answer.'),
  url: text('An HTTP or HTTPS address that answers with success.'),
  headers: dataTableOf(text(), "The request's headers."),
  body: text('Makes the request a POST.'),
  output: text('A regular expression that matches in a line of the output.'),
  count: quantity('How many matches there must be.'),
  file: text("A file on this machine to search, in place of the command's output."),
  delay: quantity('The wait before the first look.'),
  interval: quantity('The wait between looks.'),
  times: quantity('How many looks in a row must find it.'),
  answer_within: quantity('How long one look at a port or a URL may take.'),
};

export const ready = table(
  {
    ...probeFields,
    or_done: flag('A command that ends well counts as ready.'),
    scope: choice(['list', 'run'], 'It is stopped at the end of the list of steps that holds it, or of the run.'),
  },
  'The step ends once this is found, and its command keeps running.',
);

export const broken = table(probeFields, 'Once this is found, the command is stopped and has failed.');
