/* A run writes into the folder "out". A forked run gets a copy of that and of its open files. */
#ifndef STREW_TEST_FOLDERS_H
#define STREW_TEST_FOLDERS_H

#include <stdbool.h>
#include <stddef.h>

void remove_folder(const char *path);

/* In the parent, around the child's life. */
void lend_folder(void);
void take_folder_back(void);

/* In the child, first of all. */
void detach_open_files(void);

/* The whole of a file, ended by a zero, for the caller to free. NULL if there is none. */
char *contents_of(const char *path, size_t *size);

/* Whether two texts are the same but for their numbers. */
bool is_alike(const char *first, const char *second);

/* The name of a file that is not in "out" as it is in "right", or NULL. Unless `is_finished`,
 * files may be missing. */
const char *find_wrong_file(bool is_finished);

#endif
