export { attachmentSource, type AttachmentService } from '@offline/core';
export { attachmentServer, type AttachmentServerOptions } from './attachment-server';
export { attachmentTable, type AttachmentTableOptions } from './attachment-table';
