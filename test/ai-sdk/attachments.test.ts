import { describe, expect, test } from 'vitest';
import { majors, setUp } from './majors.support.ts';

describe.each(majors)('an attachment on ai $major', ({ ai, create }) => {
  async function send(route, file) {
    const { trunkline, upstream } = setUp(create);
    const messages = [{ role: 'user', content: [{ type: 'file', ...file }] }];
    const experimental_download = async (files) => files.map(() => null);
    await ai.generateText({ model: trunkline(route), messages, maxRetries: 0, experimental_download });
    return JSON.stringify(upstream.requests[0].body);
  }

  test.each(['chat', 'responses', 'messages', 'gemini'])('has its web address escaped for %s', async (route) => {
    const body = await send(route, { mediaType: 'image/png', data: 'https://files.example/Skärm bild.png?a=%2F' });
    expect(body).toContain('"https://files.example/Sk%C3%A4rm%20bild.png?a=%2F"');
  });

  test("keeps a bucket object's name as it was written", async () => {
    const body = await send('gemini', { mediaType: 'image/png', data: 'gs://bucket/Skärm bild.png' });
    expect(body).toContain('"gs://bucket/Skärm bild.png"');
  });

  test('is refused for its encoding when it is text but not UTF-8', async () => {
    const file = { mediaType: 'text/plain', data: Buffer.from('héllo', 'latin1') };
    await expect(send('messages', file)).rejects.toThrow('text/plain content that is not UTF-8');
  });
});
