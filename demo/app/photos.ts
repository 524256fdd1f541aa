import type { Attachment, FeatureLayer, UnsyncedAttachment } from '@offline/core';
import { button, byId, create, keepShowing, line } from './dom';
import { messageOf, size } from './format';
import { labelOf } from './styles';

export interface Photos {
  /** Shows a feature's photos in the form. One that is not saved yet has no id. */
  showFor(featureId: string | undefined): void;
}

/** The form's thumbnails. A photo is on disk as soon as it is picked, whatever becomes of the form. */
export function createPhotos(layer: FeatureLayer): Photos {
  let featureId: string | undefined;
  let addresses: string[] = [];

  async function thumbnail(owner: string, { id, name, state }: Attachment): Promise<HTMLElement> {
    const blob = await layer.attachment(owner, id);
    const href = blob && URL.createObjectURL(blob);
    if (href) addresses.push(href);
    const picture = href && blob.type.startsWith('image/') ? create('img', { src: href, alt: name }) : name;
    const remove = () => confirm(`Remove ${name}?`) && layer.detach(owner, id);
    return create(
      'li',
      { className: state },
      href ? create('a', { href, download: name }, picture) : name,
      create(
        'button',
        { type: 'button', className: 'link', ariaLabel: `Remove ${name}`, onclick: remove },
        'Remove',
      ),
    );
  }

  const show = keepShowing(async () => {
    const [owner, shown] = [featureId, addresses];
    addresses = [];
    const attachments = owner === undefined ? [] : await layer.attachments(owner);
    byId('thumbnails').replaceChildren(
      ...(await Promise.all(attachments.map((each) => thumbnail(owner!, each)))),
    );
    for (const address of shown) URL.revokeObjectURL(address);
  });
  layer.on('change', show);

  const picker = byId<HTMLInputElement>('photo-file');
  byId('photos').hidden = false;
  byId('add-photo').onclick = () => picker.click();
  picker.onchange = async () => {
    const [owner, files] = [featureId!, [...(picker.files ?? [])]];
    picker.value = '';
    try {
      for (const file of files) await layer.attach(owner, file);
    } catch (error) {
      byId('editor-fault').textContent = messageOf(error);
    }
  };

  return {
    showFor(id) {
      featureId = id;
      byId('thumbnails').replaceChildren();
      byId('add-photo').disabled = id === undefined;
      byId('photo-note').textContent = id === undefined ? 'Save it first.' : '';
      show();
    },
  };
}

/** A line in the list of unsynced edits, or a card if it needs a decision. */
export function photoItem(photo: UnsyncedAttachment, layer: FeatureLayer): HTMLElement {
  const { featureId, id, kind, name, reason } = photo;
  const owner = labelOf(photo.properties) ?? 'a feature';
  const what = kind === 'attach' ? `Photo of ${owner}, ${size(photo.size)}` : `Removed a photo of ${owner}`;
  const discard = () =>
    kind === 'attach' && !reason ? layer.detach(featureId, id) : layer.discardAttachment(featureId, id);
  if (!reason)
    return create('li', { className: 'row' }, line('warning', what), button('Discard', discard, 'link'));

  async function save(): Promise<void> {
    const blob = await layer.attachment(featureId, id);
    if (blob) create('a', { href: URL.createObjectURL(blob), download: name }).click();
  }
  const hasFeature = reason.code !== 'orphaned' && reason.code !== 'deleted';
  const choices = [
    hasFeature ? button('Try again', () => layer.retryAttachment(featureId, id)) : '',
    kind === 'attach' ? button('Save the file', save) : '',
    button('Discard', discard),
  ];
  return create(
    'li',
    { className: 'card' },
    create('h3', {}, `Set aside: ${what}`),
    line('note', reason.message),
    create('div', { className: 'row' }, ...choices),
  );
}
