import { valuesOf } from './values';

const fieldOf = ({ field }) => (field === 'geometry' ? 'place' : field);

/** Someone else, or a file from someone else, has set one of the fields in question. So has a server that reprojects. */
function wasContested(story, { by, edit }) {
  const fields = edit.reason.differences.map(fieldOf);
  const hasImported = story.knownTo(by).some((save) => save.by !== by);
  const local = valuesOf(edit);
  return story.changes.some(
    (write) =>
      (write.by !== by ||
        hasImported ||
        (story.habits.coordinates === 'reprojected' && String(fields) === 'place')) &&
      fields.some((field) => field in write.values && write.values[field] !== local[field]),
  );
}

/** A cause that passes by itself counts only for an edit that a user met while it lasted. */
const isAway = (story, isFinal) =>
  // The server's reply gives a wrong id, and the content no longer fits.
  (story.habits.keys === 'trigger' && story.wasChangedByAnother) ||
  story.applied('delete').length > 0 ||
  (isFinal ? story.isOutOfView : story.wasHidden);

/** For each reason to set an edit aside, what must have happened. `storyOf` gives another feature's story. */
const CAUSES = {
  rejected: ({ story }) => story.wasRefused,
  // A delete that was taken up again, or that of a second copy, never overrules a colleague.
  conflict: ({ story, question }) =>
    (story.onConflict === 'ask' || question.edit.kind === 'delete') &&
    (wasContested(story, question) || (story.wasHidden && story.saved('recreation').length > 0)),
  // A refusal in a reply that says nothing looks the same.
  altered: ({ story, question }) => story.wasRefused || wasContested(story, question),
  deleted: ({ story, isFinal }) => isAway(story, isFinal),
  uncertain: ({ story, question, isFinal }) =>
    question.edit.reason.hidden
      ? isAway(story, isFinal)
      : (story.wasInDoubt || story.hasHiddenTwin) &&
        (story.log.length > 0 || story.answers.includes('vague')),
  orphaned({ story, storyOf }) {
    const parent = storyOf(story.saves[0].parent);
    return (
      parent.wasHidden ||
      parent.saves.some(({ kind, waived }) => kind === 'delete' || waived) ||
      isAway(parent)
    );
  },
};

/** Each set-aside edit needs a cause on the server. */
export function* causeless(story, storyOf) {
  for (const question of [...story.kept, ...story.decided]) {
    const { code } = question.edit.reason ?? {};
    if (code && !CAUSES[code]({ story, question, storyOf, isFinal: story.kept.includes(question) }))
      yield `causeless: ${question.by} sets ${story.name} aside as ${code}`;
  }
}
