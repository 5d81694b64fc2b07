// NetworkX's node-link JSON: {"directed": ..., "nodes": [{"id": ...}], "links": [{"source": ..., "target": ...}]}.
#include <nlohmann/json.hpp>

#include "engine/formats/format.h"
#include "engine/formats/input/words.h"
#include "engine/formats/limits.h"
#include "engine/formats/nested/declared_vertices.h"

namespace furlong::formats {
namespace {

using Json = nlohmann::json;

bool is_node_link(const Sample& sample) {
  const std::string_view text = trim(sample.text);
  return text.starts_with('{') && trim(text.substr(1)).starts_with('"');
}

// The input as the parser wants it, with the limit on one value's length.
struct Characters {
  using iterator_category = std::input_iterator_tag;
  using value_type = char;
  using difference_type = ptrdiff_t;
  using pointer = const char*;
  using reference = char;

  TextInput* input = nullptr;
  size_t* since_last_value = nullptr;

  char operator*() const { return static_cast<char>(input->peek()); }
  Characters& operator++() {
    if (++*since_last_value > kMaxLineBytes)
      throw Error(ErrorCode::limit, fmt::format("a value is longer than the limit of {} MiB", kMaxLineBytes >> 20U));
    input->get();
    return *this;
  }
  bool operator==(const Characters& /*end*/) const { return input->peek() == TextInput::kEnd; }
};

// Receives the parser's events. Depth 1 is the document, 2 a list, 3 a node or link; anything deeper is kept as text.
class NodeLinkReader {
 public:
  NodeLinkReader(TextInput& input, Import& import) : input_(input), import_(import), vertices_(input, import) {}

  void read() {
    Json::sax_parse(Characters{&input_, &since_last_value_}, Characters{}, this);
    if (!has_list_) refuse("this JSON has no list of \"nodes\", \"links\" or \"edges\", so it is no node-link graph");
    if (vertices_.count() > 0) vertices_.finish();
  }

  bool null() { return depth_ == kItem || scalar("null"); }
  bool boolean(bool truth) { return scalar(truth ? "true" : "false"); }
  bool number_integer(int64_t number) { return scalar(std::to_string(number)); }
  bool number_unsigned(uint64_t number) { return scalar(std::to_string(number)); }
  bool number_float(double /*rounded*/, const std::string& text) { return scalar(text); }
  bool string(std::string& text) { return scalar(depth_ > kItem ? Json(text).dump() : text); }
  static bool binary(Json::binary_t& /*never*/) { return false; }
  bool start_object(size_t /*unknown*/) { return open('{'); }
  bool start_array(size_t /*unknown*/) { return open('['); }
  bool end_object() { return close('}'); }
  bool end_array() { return close(']'); }

  bool key(std::string& name) {
    if (depth_ == 1) section_ = ascii_lower(name);
    if (depth_ == kItem) key_ = name;
    if (depth_ > kItem) nest(Json(name).dump() + ":");
    return true;
  }

  static bool parse_error(size_t /*at*/, const std::string& token, const Json::exception& error) {
    const std::string_view message = error.what();
    const size_t dash = message.find(" - ");
    const std::string_view cause = message.substr(dash == std::string_view::npos ? message.find(' ') + 1 : dash + 3);
    refuse("the JSON is malformed near {}: {}", quote(token.substr(token.size() - std::min<size_t>(token.size(), 30))),
           cause.substr(0, cause.find_first_of(";'")));
  }

 private:
  static constexpr size_t kItem = 3;

  bool in_list() const { return section_ == "nodes" || section_ == "links" || section_ == "edges"; }

  void nest(std::string_view text) {
    if (!nested_.empty() && std::string_view("[{:").find(nested_.back()) == std::string_view::npos) nested_ += ',';
    nested_ += text;
  }

  bool scalar(const std::string& text) {
    since_last_value_ = 0;
    if (depth_ == 1 && section_ == "directed")
      import_.graph().set_direction(ascii_lower(text) == "true" || text == "1" ? Direction::directed
                                                                               : Direction::undirected);
    if (depth_ == 2 && in_list()) refuse("each of the {} must be an object", section_);
    if (depth_ == kItem && in_list()) properties_.push_back({key_, text});
    if (depth_ > kItem) nest(text);
    return true;
  }

  bool open(char bracket) {
    since_last_value_ = 0;
    ++depth_;
    if (depth_ == 1 && bracket != '{') refuse("node-link JSON is an object, not a list");
    if (in_list() && (depth_ == 2 || depth_ == kItem) && (bracket == '[') != (depth_ == 2))
      refuse("the {} must be a list of objects", section_);
    has_list_ |= depth_ == 2 && in_list();
    if (depth_ == 2 && section_ == "adjacency") refuse("this is adjacency JSON; save the graph with node_link_data");
    if (depth_ > kItem) nest({&bracket, 1});
    return true;
  }

  bool close(char bracket) {
    if (depth_ > kItem) nested_ += bracket;
    if (depth_ == kItem && in_list()) section_ == "nodes" ? add_node() : add_link();
    return --depth_ != kItem || scalar(std::exchange(nested_, {}));
  }

  // Without an id, links name a node by its position, as in D3.
  void add_node() {
    const size_t v = vertices_.declare(take_property(properties_, "id").value_or(std::to_string(vertices_.count())));
    import_.set_vertex_properties(v, properties_);
    properties_.clear();
  }

  void add_link() {
    const std::optional<std::string> source = take_property(properties_, "source");
    const std::optional<std::string> target = take_property(properties_, "target");
    if (!source || !target) refuse("the link has no {}", source ? "target" : "source");
    const size_t from = vertices_.use(*source);
    import_.add_edge_with_properties(from, vertices_.use(*target), properties_);
    properties_.clear();
  }

  TextInput& input_;
  Import& import_;
  DeclaredVertices vertices_;
  size_t depth_ = 0;
  size_t since_last_value_ = 0;
  bool has_list_ = false;
  std::string section_;
  std::string key_;
  std::string nested_;
  std::vector<Property> properties_;
};

void read_node_link(TextInput& input, Import& import) { NodeLinkReader(input, import).read(); }

}  // namespace

extern const Format kNodeLink{"json", " .json ", is_node_link, read_node_link};

}  // namespace furlong::formats
