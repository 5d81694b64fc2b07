#include "storage/commit.h"

#include "storage/rocks/publish.h"

namespace furlong::storage {
namespace {

// Shared segments this large are left alone until half of them is dead.
constexpr uint64_t kFullSharedSegmentBytes = uint64_t{64} << 20;

Lock lock_existing(const Directory& directory) {
  directory.read_head();
  return directory.lock_writer();
}

}  // namespace

Commit::Commit(const Directory& directory)
    : directory_(directory),
      writer_(lock_existing(directory)),
      base_(directory),
      graphs_(base_.graphs()),
      old_segments_(base_.segments()) {
  if (const SegmentReader* reader = base_.reader()) {
    // RocksDB deletes the files that its manifest omits, so a damaged manifest must stop us here.
    for (const SegmentRecord& segment : old_segments_) reader->path_of(segment.id);
    next_segment_ = reader->paths().rbegin()->first + 1;
  }
  directory_.remove_leftovers();
}

Commit::~Commit() {
  syncing_ = {};  // waits for it
  shared_segment_.reset();
  directory_.remove_leftovers();
}

PartRecord Commit::write(std::string_view part, const ColumnSource& columns) {
  const uint64_t bytes = columns.bytes();
  if (bytes == 0) throw std::logic_error("a part needs at least one column byte");
  if (bytes < kSmallPartBytes) {
    if (!shared_segment_) shared_segment_ = std::make_unique<SegmentWriter>(directory_, next_segment_++, true);
    return shared_segment_->add(part, columns);
  }
  auto segment = std::make_unique<SegmentWriter>(directory_, next_segment_++, false);
  PartRecord record = segment->add(part, columns);
  await_segment();
  const host::SignalsBlocked blocked;
  syncing_ = std::async([written = std::move(segment)] { return written->finish(); });
  return record;
}

void Commit::await_segment() {
  if (syncing_.valid()) new_segments_.push_back(syncing_.get());
}

void Commit::put(const std::string& graph, std::string_view part, const ColumnSource& columns) {
  PartRecord written = write(part, columns);
  drop(graph, part);
  graphs_[graph].parts.push_back(std::move(written));
}

void Commit::drop(const std::string& graph, std::string_view part) {
  GraphRecord& record = graphs_[graph];
  record.generation = base_.head().commit + 1;
  std::erase_if(record.parts, [&](const PartRecord& old) { return old.name == part; });
}

std::map<uint64_t, uint64_t> Commit::live_bytes() const {
  std::map<uint64_t, uint64_t> live;
  for (const auto& [name, graph] : graphs_) {
    for (const PartRecord& part : graph.parts) live[part.segment] += part.column_bytes();
  }
  return live;
}

// The new shared segment absorbs those that are half dead, or no more than twice its size. That keeps the number of
// files, and the times that a part is rewritten, logarithmic.
void Commit::repack_small_parts() {
  const std::map<uint64_t, uint64_t> live = live_bytes();
  std::multimap<uint64_t, SegmentRecord> by_live_bytes;
  for (const SegmentRecord& segment : old_segments_) {
    if (segment.shared != 0 && live.contains(segment.id)) by_live_bytes.emplace(live.at(segment.id), segment);
  }
  for (const auto& [bytes, segment] : by_live_bytes) {
    const uint64_t gathered = shared_segment_ ? shared_segment_->column_bytes() : 0;
    const bool similar = bytes <= 2 * gathered && bytes < kFullSharedSegmentBytes;
    if (similar || 2 * bytes <= segment.column_bytes) move_parts_out_of(segment.id);
  }
}

void Commit::move_parts_out_of(uint64_t segment) {
  for (auto& [name, graph] : graphs_) {
    for (PartRecord& part : graph.parts) {
      if (part.segment != segment) continue;
      const std::unique_ptr<StoredPart> stored = base_.open(part);
      try {
        stored->check_every_page();
      } catch (const Error&) {
        continue;  // a damaged part stays where it is, and must not block changes to other graphs
      }
      part = write(part.name, *stored);
    }
  }
}

uint64_t Commit::finish() {
  repack_small_parts();
  await_segment();
  if (shared_segment_) new_segments_.push_back(shared_segment_->finish());

  const std::map<uint64_t, uint64_t> in_use = live_bytes();
  std::vector<SegmentRecord> segments = old_segments_;
  segments.insert(segments.end(), new_segments_.begin(), new_segments_.end());
  std::erase_if(segments, [&](const SegmentRecord& segment) { return !in_use.contains(segment.id); });

  SegmentWriter catalog(directory_, next_segment_++, false);
  Head head{base_.head().commit + 1, catalog.add("catalog", make_catalog(graphs_, segments)), {}};
  head.catalog_segment = catalog.finish();

  std::set<uint64_t> live{head.catalog_segment.id};
  for (const SegmentRecord& segment : segments) live.insert(segment.id);
  std::vector<uint64_t> staged{head.catalog_segment.id};
  for (const SegmentRecord& segment : new_segments_) staged.push_back(segment.id);
  publish(directory_, base_.head().commit == 0, staged, encode_head(head), live);
  return head.commit;
}

}  // namespace furlong::storage
