/* Usage: c_api_test DATABASE EXAMPLES_FOLDER */
#include <furlong/c.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define CHECK(holds) check(holds, #holds, __LINE__)
#define OK(call) CHECK((call) == FURLONG_OK)

static void check(int holds, const char* text, int line) {
  if (holds) return;
  fprintf(stderr, "line %d: %s (%s)\n", line, text, furlong_error_message());
  exit(1);
}

static furlong_graph* stored(const char* path, furlong_builder* builder) {
  furlong_database* database = NULL;
  furlong_graph* graph = NULL;
  OK(furlong_database_open(path, 1, &database));
  OK(furlong_database_build(database, "g", builder, 1));
  CHECK(furlong_database_build(database, "g", builder, 0) == FURLONG_EXISTS);
  OK(furlong_database_graph(database, NULL, &graph));
  furlong_builder_free(builder);
  furlong_database_free(database);
  return graph;
}

static void test_edges(const char* path) {
  const size_t from[] = {0, 2, 0};
  const size_t to[] = {2, 0, 7};
  furlong_builder* builder = NULL;
  furlong_list* list = NULL;
  double far[3];
  size_t v = 0;
  size_t edges = 0;
  char* text = NULL;
  const char* name = NULL;
  OK(furlong_builder_new(1, &builder));
  OK(furlong_builder_add_edge(builder, "a", "b", 0.1));
  OK(furlong_builder_add_edge(builder, "b", "c", 0.2));
  CHECK(furlong_builder_add_edge(builder, "b", "c", NAN) == FURLONG_BAD_INPUT);
  OK(furlong_builder_set_property(builder, "c", "kind", "water tank"));
  OK(furlong_builder_add_index(builder, "keywords"));
  OK(furlong_builder_set_index_limit(builder, 1 << 20));
  furlong_graph* graph = stored(path, builder);

  OK(furlong_graph_size(graph, &v, &edges));
  CHECK(v == 3 && edges == 2);
  OK(furlong_graph_vertex(graph, "c", &v));
  OK(furlong_graph_distance(graph, 0, v, far));
  CHECK(far[0] == 0.3);
  OK(furlong_graph_distances(graph, 2, from, to, far));
  CHECK(far[0] == 0.3 && far[1] == INFINITY);
  CHECK(furlong_graph_distances(graph, 3, from, to, far) == FURLONG_NOT_FOUND);
  OK(furlong_graph_exact_distance(graph, 0, 2, &text));
  CHECK(strcmp(text, "0.3") == 0);
  furlong_text_free(text);
  OK(furlong_graph_lca(graph, 1, 2, &v));
  CHECK(v == 1);
  OK(furlong_graph_path(graph, 0, 2, &list));
  OK(furlong_list_get(list, 1, NULL, NULL, &name));
  CHECK(furlong_list_size(list) == 3 && strcmp(name, "b") == 0);
  CHECK(furlong_list_get(list, 3, &v, NULL, NULL) == FURLONG_NOT_FOUND);
  furlong_list_free(list);
  OK(furlong_graph_nearest(graph, 1, "tank", 1, &list));
  OK(furlong_list_get(list, 0, &v, far, NULL));
  CHECK(v == 2 && far[0] == 0.2);
  furlong_list_free(list);
  CHECK(furlong_graph_vertex(graph, "z", &v) == FURLONG_NOT_FOUND && strstr(furlong_error_message(), "'z'") != NULL);
  CHECK(furlong_graph_vertex(NULL, "a", &v) == FURLONG_BAD_INPUT);
  furlong_graph_free(graph);
}

static void test_file(const char* path, const char* examples) {
  const char* const options[] = {"weight", "km", "directed", "false", NULL};
  const char* const wrong[] = {"wieght", "km", NULL};
  char file[4096];
  furlong_builder* builder = NULL;
  furlong_list* list = NULL;
  size_t v = 0;
  char* name = NULL;
  snprintf(file, sizeof file, "%s/roads.csv", examples);
  CHECK(furlong_builder_read(file, wrong, &builder) == FURLONG_BAD_INPUT && builder == NULL);
  OK(furlong_builder_read(file, options, &builder));
  furlong_graph* graph = stored(path, builder);
  OK(furlong_graph_search(graph, "bergen", "rooted", 1, &list));
  OK(furlong_list_get(list, 0, &v, NULL, NULL));
  OK(furlong_graph_name(graph, v, &name));
  CHECK(strcmp(name, "Bergen") == 0);
  furlong_text_free(name);
  furlong_list_free(list);
  CHECK(furlong_graph_lca(graph, 0, 1, &v) == FURLONG_UNSUPPORTED);
  furlong_graph_free(graph);
}

static void test_preview(const char* examples) {
  const char* const options[] = {"delimiter", ",",     "skip-rows", "1",    "header", "no",
                                 "columns",   "2,1,3", "directed",  "true", NULL};
  const char* const wrong[] = {"skip-rows", "-1", NULL};
  char file[4096];
  furlong_preview* preview = NULL;
  const char* source = NULL;
  const char* target = NULL;
  size_t vertices = 0;
  size_t edges = 0;
  int directed = 0;
  double length = 0;
  snprintf(file, sizeof file, "%s/roads.csv", examples);
  CHECK(furlong_preview_read(file, wrong, &preview) == FURLONG_BAD_INPUT && preview == NULL);
  OK(furlong_preview_read(file, options, &preview));
  OK(furlong_preview_counts(preview, &vertices, &edges, &directed));
  CHECK(vertices == 11 && edges == 13 && directed == 1);
  OK(furlong_preview_edge(preview, 0, &source, &target, &length));
  CHECK(strcmp(source, "Drammen") == 0 && strcmp(target, "Oslo") == 0 && length == 44);
  CHECK(furlong_preview_edge(preview, 10, &source, &target, &length) == FURLONG_NOT_FOUND);
  CHECK(strstr(furlong_preview_note(preview, 0), "with no header") != NULL && furlong_preview_note(preview, 9) == NULL);
  furlong_preview_free(preview);
}

int main(int argc, char** argv) {
  CHECK(argc == 3);
  test_edges(argv[1]);
  test_file(argv[1], argv[2]);
  test_preview(argv[2]);
  return 0;
}
