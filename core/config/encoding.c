/* From a config's bytes to UTF-8. */
#include "document.h"

#include "runtime/context.h"

#include <errno.h>
#include <iconv.h>
#include <string.h>

/* Returns NULL for UTF-8. Without a mark, the zero bytes of the first character tell, as in the
 * YAML standard: a config opens with a key or a comment, so that character is ASCII. */
static const char *wide_encoding(const unsigned char *bytes, size_t size) {
  if (size < 4)
    return NULL;
  if (!bytes[0] && !bytes[1])
    return "UTF-32BE";
  if (!bytes[2] && !bytes[3])
    return "UTF-32LE";
  if (!bytes[0] || (bytes[0] == 0xFE && bytes[1] == 0xFF))
    return "UTF-16BE";
  if (!bytes[1] || (bytes[0] == 0xFF && bytes[1] == 0xFE))
    return "UTF-16LE";
  return NULL;
}

strew_status strew_config_decode(strew_context *context, strew_pool *pool, strew_place start,
                                 const unsigned char *bytes, size_t size, char **text) {
  const char *encoding = wide_encoding(bytes, size);
  size_t room = encoding ? 2 * size : size;
  char *begin = strew_pool_allocate(pool, room + 1);
  if (!begin)
    return strew_fail_memory(context);
  char *end = begin;
  if (encoding) {
    iconv_t converter = iconv_open("UTF-8", encoding);
    if ((intptr_t)converter == -1)
      return errno == ENOMEM
                 ? strew_fail_memory(context)
                 : strew_fail_at(context, start, "%s cannot be read here; save the config as UTF-8",
                                 encoding);
    char *from = (char *)bytes;
    size_t outcome = iconv(converter, &from, &size, &end, &room);
    iconv_close(converter);
    if (outcome == (size_t)-1)
      return strew_fail_at(context, strew_place_within(start, begin, (size_t)(end - begin)),
                           "this is not valid %s text; save the config as UTF-8", encoding);
  } else if (size > 0) {
    memcpy(begin, bytes, size);
    end += size;
  }

  while (strncmp(begin, "\xEF\xBB\xBF", 3) == 0)
    begin += 3;
  /* Some tools end a file with Ctrl-Z, or pad it with zeros. */
  while (end > begin && (end[-1] == '\x1A' || end[-1] == '\0'))
    *--end = '\0';
  if (begin + strlen(begin) < end)
    return strew_fail_at(context, strew_place_within(start, begin, strlen(begin)),
                         "here is a zero byte; a config is YAML text, and this file is not text");
  *text = begin;
  return STREW_OK;
}
