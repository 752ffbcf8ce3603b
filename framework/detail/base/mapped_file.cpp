#include <meristem/framework/detail/base/mapped_file.h>
#include <meristem/framework/errors.h>

#include <boost/interprocess/file_mapping.hpp>
#include <boost/interprocess/mapped_region.hpp>

namespace meristem::detail {

HeldBytes hold(std::string bytes) {
    const auto held = std::make_shared<const std::string>(std::move(bytes));
    return {*held, held};
}

HeldBytes map_file(const std::filesystem::path& path) {
    namespace ipc = boost::interprocess;
    try {
        const auto region = std::make_shared<const ipc::mapped_region>(
            ipc::file_mapping(path.c_str(), ipc::read_only), ipc::read_only);
        return {{static_cast<const char*>(region->get_address()), region->get_size()}, region};
    } catch (const ipc::interprocess_exception& error) {
        throw InvalidInput({path.string()}, std::string("cannot read it: ") + error.what());
    }
}

}  // namespace meristem::detail
