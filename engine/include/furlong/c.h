/* Furlong for C99 and other languages. Link furlong.
 *
 * A call returns FURLONG_OK, or a code and leaves its arguments as they were, except that a batch may be half written.
 * No exception leaves a call. Text is UTF-8 and ends with a zero. A vertex is its index, from 0 in order of first
 * appearance. A distance is the nearest double to the exact one, and INFINITY where there is no path. A builder and a
 * list are for one thread at a time; a database and a graph are for any number. Each _free call takes NULL too. */
#ifndef FURLONG_C_H
#define FURLONG_C_H

#include <stddef.h>

#ifdef __cplusplus
extern "C" {
#endif
#pragma GCC visibility push(default)

/* 1 to 9 are those of furlong::ErrorCode. Later releases may add codes. */
typedef enum furlong_status {
  FURLONG_OK = 0,
  FURLONG_BAD_INPUT = 1,
  FURLONG_NOT_FOUND = 2,
  FURLONG_AMBIGUOUS = 3,
  FURLONG_EXISTS = 4,
  FURLONG_UNSUPPORTED = 5,
  FURLONG_LIMIT = 6,
  FURLONG_DAMAGED = 7,
  FURLONG_TOO_NEW = 8,
  FURLONG_IO = 9,
  FURLONG_NO_MEMORY = 100,
  FURLONG_INTERNAL = 101
} furlong_status;

/* About this thread's last failure, and valid until its next. */
const char* furlong_error_message(void);
const char* furlong_version(void);

typedef struct furlong_builder furlong_builder;
typedef struct furlong_database furlong_database;
typedef struct furlong_graph furlong_graph;
typedef struct furlong_preview furlong_preview;
typedef struct furlong_list furlong_list; /* vertices, each with a number and a text */

#define FURLONG_NO_VERTEX ((size_t)-1)

furlong_status furlong_builder_new(int directed, furlong_builder** builder);

/* `options` is NULL, or keys and values in turn and then NULL. The keys are "format", "weight", "encoding", "vertices",
 * "root", "dtd", "columns", "tree", "decimal", "delimiter", "header", "skip-rows", "names" and "pick", as on the
 * command line, and "directed", "unweighted" and "follow-refs" with "true" or "false". */
furlong_status furlong_builder_read(const char* path, const char* const* options, furlong_builder** builder);

/* A dry run with the same options: the counts, the first ten edges and the reader's notes. Its text belongs to it. Past
 * the last, an edge is FURLONG_NOT_FOUND and a note is NULL. */
furlong_status furlong_preview_read(const char* path, const char* const* options, furlong_preview** preview);
furlong_status furlong_preview_counts(const furlong_preview* preview, size_t* vertices, size_t* edges, int* directed);
furlong_status furlong_preview_edge(const furlong_preview* preview, size_t position, const char** source,
                                    const char** target, double* length);
const char* furlong_preview_note(const furlong_preview* preview, size_t position);
void furlong_preview_free(furlong_preview* preview);

/* Both add any vertex that is new. A length is the shortest decimal that reads back as the double. */
furlong_status furlong_builder_add_edge(furlong_builder* builder, const char* source, const char* target,
                                        double length);
furlong_status furlong_builder_set_property(furlong_builder* builder, const char* vertex, const char* key,
                                            const char* value);

/* "keywords" or "farthest". */
furlong_status furlong_builder_add_index(furlong_builder* builder, const char* name);

/* Keeps the distance index within this, now and in later updates. 0 is four fifths of the free memory. */
furlong_status furlong_builder_set_index_limit(furlong_builder* builder, size_t bytes);
void furlong_builder_free(furlong_builder* builder);

furlong_status furlong_database_open(const char* path, int create, furlong_database** database);

/* If it succeeds, the builder is empty and undirected, and still to be freed. */
furlong_status furlong_database_build(const furlong_database* database, const char* name, furlong_builder* builder,
                                      int replace);

/* A snapshot that may outlive the database. `name` may be NULL if there is just one graph. */
furlong_status furlong_database_graph(const furlong_database* database, const char* name, furlong_graph** graph);
void furlong_database_free(furlong_database* database);

furlong_status furlong_graph_size(const furlong_graph* graph, size_t* vertices, size_t* edges);
furlong_status furlong_graph_vertex(const furlong_graph* graph, const char* name, size_t* vertex);

/* Free the name with furlong_text_free(). */
furlong_status furlong_graph_name(const furlong_graph* graph, size_t vertex, char** name);

furlong_status furlong_graph_distance(const furlong_graph* graph, size_t from, size_t to, double* distance);
furlong_status furlong_graph_distances(const furlong_graph* graph, size_t count, const size_t* from, const size_t* to,
                                       double* distances);

/* The exact decimal, or "inf". Free it with furlong_text_free(). */
furlong_status furlong_graph_exact_distance(const furlong_graph* graph, size_t from, size_t to, char** distance);

/* FURLONG_NO_VERTEX across trees. */
furlong_status furlong_graph_lca(const furlong_graph* graph, size_t a, size_t b, size_t* ancestor);

/* The vertices in order, with their names and the number 0; none if there is no path. */
furlong_status furlong_graph_path(const furlong_graph* graph, size_t from, size_t to, furlong_list** path);

/* Results with their scores and snippets. `semantics` is "slca", "elca", "rooted" or NULL; `top` 0 is all. */
furlong_status furlong_graph_search(const furlong_graph* graph, const char* query, const char* semantics, size_t top,
                                    furlong_list** results);

/* Matching vertices with their distances and names. */
furlong_status furlong_graph_nearest(const furlong_graph* graph, size_t from, const char* query, size_t top,
                                     furlong_list** results);
void furlong_graph_free(furlong_graph* graph);

/* 0 for NULL. */
size_t furlong_list_size(const furlong_list* list);

/* Any of the three results may be NULL. The text belongs to the list. */
furlong_status furlong_list_get(const furlong_list* list, size_t position, size_t* vertex, double* number,
                                const char** text);
void furlong_list_free(furlong_list* list);

void furlong_text_free(char* text);

#pragma GCC visibility pop
#ifdef __cplusplus
}
#endif
#endif
