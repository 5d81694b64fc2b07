#include "storage/rocks/setup.h"

#include <rocksdb/table.h>

#include "furlong/error.h"
#include "storage/rocks/table_vetting.h"

namespace furlong::storage {
namespace {

class SilentLogger final : public rocksdb::Logger {
 public:
  using rocksdb::Logger::Logv;
  void Logv(const char* /*format*/, va_list /*arguments*/) override {}
  void Logv(const rocksdb::InfoLogLevel /*level*/, const char* /*format*/, va_list /*arguments*/) override {}
};

}  // namespace

RocksSetup::RocksSetup(const std::shared_ptr<rocksdb::FileSystem>& files)
    : env_(rocksdb::NewCompositeEnv(with_vetted_tables(files))) {
  options.env = env_.get();
  options.info_log = std::make_shared<SilentLogger>();
  options.info_log->SetInfoLogLevel(rocksdb::InfoLogLevel::HEADER_LEVEL);
  options.stats_dump_period_sec = 0;
  options.stats_persist_period_sec = 0;
  options.max_file_opening_threads = 1;
  options.skip_stats_update_on_db_open = true;
  options.skip_checking_sst_file_sizes_on_db_open = true;
  options.allow_fallocate = false;
  // One damaged file must not keep the graphs in other files from opening.
  options.paranoid_checks = false;
  // Segments never overlap and never change, so there is nothing to compact.
  options.num_levels = 2;
  options.disable_auto_compactions = true;
  options.compression = rocksdb::kNoCompression;

  rocksdb::BlockBasedTableOptions table;
  table.no_block_cache = true;
  table.block_size = 1;  // one entry a block, which makes every value's offset predictable
  table.index_block_restart_interval = 16;
  table.enable_index_compression = false;
  table.checksum = rocksdb::kXXH3;
  table.format_version = 5;
  options.table_factory.reset(rocksdb::NewBlockBasedTableFactory(table));
}

void check(const rocksdb::Status& status, const std::string& doing) {
  if (status.ok()) return;
  const bool refused = status.IsIOError() && !status.IsPathNotFound();
  throw Error(refused ? ErrorCode::io : ErrorCode::damaged, doing + ": " + status.ToString());
}

}  // namespace furlong::storage
