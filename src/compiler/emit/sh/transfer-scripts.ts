import compareFile from '#host/files/compare-file.sh';
import list from '#host/files/list.sh';
import receiveFile from '#host/files/receive-file.sh';
import receiveTree from '#host/files/receive-tree.sh';
import removeExtras from '#host/files/remove-extras.sh';
import send from '#host/files/send.sh';
import sendPastRelays from '#host/files/send-past-relays.sh';
import surveyExtras from '#host/files/survey-extras.sh';
import surveyFile from '#host/files/survey-file.sh';
import surveyTree from '#host/files/survey-tree.sh';
import discardScratch from '#host/operations/discard-scratch.sh';

/** The host code that moves files, by the name of the variable that holds each in a shell bundle. */
export const TRANSFER_SCRIPTS: Record<string, string> = {
  _code_list: list,
  _code_send: send,
  _code_send_past_relays: sendPastRelays,
  _code_survey_file: surveyFile,
  _code_receive_file: receiveFile,
  _code_survey_tree: surveyTree,
  _code_receive_tree: receiveTree,
  _code_compare_file: compareFile,
  _code_survey_extras: surveyExtras,
  _code_remove_extras: removeExtras,
  _code_discard_scratch: discardScratch,
};
