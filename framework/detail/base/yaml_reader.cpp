#include <meristem/framework/detail/base/lookalikes.h>
#include <meristem/framework/detail/base/yaml_quotes.h>
#include <meristem/framework/detail/base/yaml_reader.h>
#include <meristem/framework/warning.h>

#include <fmt/format.h>
#include <yaml-cpp/eventhandler.h>
#include <yaml-cpp/exceptions.h>
#include <yaml-cpp/parser.h>

#include <algorithm>
#include <map>
#include <set>
#include <sstream>

namespace meristem::detail {
namespace {

constexpr std::size_t deepest_nesting = 100;
constexpr std::size_t most_nodes = 2'000'000;  // With aliases expanded.

constexpr const char* quoting_hint = "an expression that starts with ! & * or % needs quotes";

std::ptrdiff_t unclosed_brackets(const Node& node) {
    return std::ranges::count(node.scalar, '(') - std::ranges::count(node.scalar, ')');
}

// Inside {}, YAML splits a key such as `blade(l, w)` too, and gives the value to its last piece. Returns the
// place of that value.
std::size_t rejoin_signature(const std::vector<NodePtr>& pieces, std::size_t value, NodePtr& key) {
    Node signature = *key;
    for (; unclosed_brackets(signature) > 0 && value + 2 < pieces.size() &&
           pieces[value]->type == Node::Type::empty;
         value += 2)
        signature.scalar += ", " + pieces[value + 1]->scalar;
    key = std::make_shared<const Node>(std::move(signature));
    return value;
}

// Inside {} and [], YAML splits `uniform(10, 30)` at the comma. In a map each further piece arrives as a
// key without a value. This puts the pieces back together.
std::vector<NodePtr> rejoin_calls(const std::vector<NodePtr>& pieces, bool is_map) {
    const std::size_t stride = is_map ? 2 : 1;
    std::vector<NodePtr> joined;
    for (std::size_t i = 0; i < pieces.size();) {
        const bool is_value = !is_map || i % 2 == 1;
        joined.push_back(pieces[i++]);
        std::ptrdiff_t open = unclosed_brackets(*joined.back());
        if (!is_value && open > 0) i = rejoin_signature(pieces, i, joined.back());
        if (!is_value || open <= 0) continue;
        Node call = *joined.back();
        for (; open > 0 && i < pieces.size() && pieces[i]->type == Node::Type::scalar &&
               (!is_map || pieces[i + 1]->type == Node::Type::empty);
             i += stride) {
            const int gap = pieces[i]->where.column - call.where_in_text(call.scalar.size() + 1).column;
            const bool in_line = pieces[i]->where.line == call.where.line && gap >= 0;
            call.scalar +=
                "," + std::string(in_line ? static_cast<std::size_t>(gap) : 1, ' ') + pieces[i]->scalar;
            open += unclosed_brackets(*pieces[i]);
        }
        joined.back() = std::make_shared<const Node>(std::move(call));
    }
    return joined;
}

std::vector<Entry> pair_up(const std::vector<NodePtr>& pieces, bool is_flow) {
    std::vector<Entry> entries;
    std::vector<const Node*> merged;
    std::map<std::string_view, int> lines;
    for (std::size_t i = 0; i + 1 < pieces.size(); i += 2) {
        const Node& key = *pieces[i];
        const std::string& name = key.text("a key");
        if (is_flow && i > 0 && pieces[i + 1]->type == Node::Type::empty && !name.empty() && name[0] >= '0' &&
            name[0] <= '9') {
            key.fail(fmt::format(
                "'{}' follows a comma as if it were a key; decimals are written with a point", name));
        }
        if (is_flow && pieces[i + 1]->type == Node::Type::empty && name.find(':') != std::string::npos) {
            key.fail(fmt::format("'{}' needs a space after its colon", name));
        }
        if (const auto [first, is_new] = lines.emplace(name, key.where.line); !is_new) {
            key.fail(fmt::format("the key '{}' is already given on line {}", name, first->second));
        }
        if (name == "<<") {
            merged = pieces[i + 1]->one_or_more();
        } else if (pieces[i + 1]->type == Node::Type::empty) {
            // The parser places a missing value at whatever follows it.
            entries.push_back({pieces[i], std::make_shared<const Node>(Node{.where = key.where})});
        } else {
            entries.push_back({pieces[i], pieces[i + 1]});
        }
    }
    std::vector<Entry> inherited;
    for (const Node* source : merged) {
        for (const Entry& entry : source->entries("keys and values to merge")) {
            if (lines.emplace(entry.name(), 0).second) inherited.push_back(entry);
        }
    }
    entries.insert(entries.begin(), inherited.begin(), inherited.end());
    return entries;
}

Location place_of_quote(const OpenQuote& quote, std::string_view text, const std::string& file) {
    const std::string_view before = text.substr(0, quote.offset);
    return {file, static_cast<int>(std::ranges::count(before, '\n')) + 1,
            static_cast<int>(before.size() - before.rfind('\n'))};
}

std::string describe_quote(const OpenQuote& quote, const Location& where) {
    return fmt::format(
        "this quotation mark is {}{}; close it, or if it is part of the text, put all of that in quotes of "
        "the other kind",
        quote.is_ever_closed ? "not closed on its line" : "never closed",
        quote.swallowed_line > 0
            ? fmt::format(", so line {} becomes part of its text", where.line + quote.swallowed_line)
            : "");
}

// yaml-cpp's own nodes accept duplicate keys and endless aliases, so we build ours from its events.
class TreeBuilder final : public YAML::EventHandler {
public:
    TreeBuilder(const std::string& text, const std::string& file, bool is_in_snapshot)
        : text_(text),
          file_(file),
          is_in_snapshot_(is_in_snapshot),
          root_(std::make_shared<const Node>(Node{.where = {file, 1, 1}})) {}

    [[nodiscard]] const NodePtr& root() const { return root_; }
    [[nodiscard]] Location place(const YAML::Mark& mark) const {
        return {file_, std::max(mark.line, 0) + 1, std::max(mark.column, 0) + 1};
    }
    [[nodiscard]] std::string_view text_from(const YAML::Mark& mark) const {
        return std::string_view(text_).substr(std::min(static_cast<std::size_t>(mark.pos), text_.size()));
    }

    /// Throws InvalidInput if a quote is the likely cause of a fault that shows at this place.
    void blame_quote(const YAML::Mark& fault) const {
        const std::optional<OpenQuote> quote =
            runaway_ ? runaway_
                     : find_runaway_quote(text_, last_scalar_, static_cast<std::size_t>(fault.pos));
        if (!quote) return;
        const Location where = place_of_quote(*quote, text_, file_);
        throw InvalidInput(where, describe_quote(*quote, where));
    }

    void OnDocumentStart(const YAML::Mark& mark) override {
        if (std::exchange(started_, true)) {
            throw InvalidInput(place(mark),
                               "unexpected text after the end of the scene; a file holds one YAML document");
        }
    }
    void OnDocumentEnd() override {}

    void OnNull(const YAML::Mark& mark, YAML::anchor_t anchor) override {
        add_leaf({.where = place(mark)}, anchor);
    }

    void OnScalar(const YAML::Mark& mark, const std::string& tag, YAML::anchor_t anchor,
                  const std::string& value) override {
        refuse_tag(mark, tag);
        check_quote(static_cast<std::size_t>(mark.pos));
        Node node{.type = Node::Type::scalar, .where = place(mark), .scalar = value};
        if (text_from(mark).starts_with("\u00a0"))
            node.fail("YAML cannot skip this character" + lookalike_hint(value));
        const std::string_view source = text_from(mark);
        if (source.starts_with(value)) {
            node.text_column = node.where.column;
        } else if (!source.empty() && source.substr(1).starts_with(value)) {
            node.text_column = node.where.column + 1;
        }
        add_leaf(std::move(node), anchor);
    }

    void OnAlias(const YAML::Mark& mark, YAML::anchor_t anchor) override {
        const auto target = anchors_.find(anchor);
        if (target == anchors_.end()) throw InvalidInput(place(mark), "an alias cannot contain itself");
        check_depth(mark, target->second.depth);
        add(target->second, YAML::NullAnchor, place(mark));
    }

    void OnSequenceStart(const YAML::Mark& mark, const std::string& tag, YAML::anchor_t anchor,
                         YAML::EmitterStyle::value style) override {
        open(mark, tag, anchor, style);
    }
    void OnMapStart(const YAML::Mark& mark, const std::string& tag, YAML::anchor_t anchor,
                    YAML::EmitterStyle::value style) override {
        open(mark, tag, anchor, style);
    }
    void OnSequenceEnd() override { close(Node::Type::list); }
    void OnMapEnd() override { close(Node::Type::map); }

private:
    struct Measured {
        NodePtr node;
        std::size_t nodes = 1;
        std::size_t depth = 0;
    };

    struct Open {
        Location where;
        YAML::anchor_t anchor = YAML::NullAnchor;
        bool is_flow = false;
        std::vector<NodePtr> pieces{};
        Measured size{};
    };

    void refuse_tag(const YAML::Mark& mark, const std::string& tag) const {
        for (const char* type : {"str", "int", "float", "bool", "seq", "map"}) {
            if (tag == std::string("tag:yaml.org,2002:") + type) return;
        }
        if (tag.size() > 1 || (tag == "!" && text_from(mark).starts_with('!'))) {
            throw InvalidInput(place(mark),
                               "YAML reads '!' as a tag, which scenes do not use; for negation write 'not'");
        }
    }

    // Text that runs on without its indent is common and harmless, until it takes in a key.
    void check_quote(std::size_t offset) {
        last_scalar_ = offset;
        const std::optional<OpenQuote> quote = open_quote_at(text_, offset);
        if (!quote || (quote->is_ever_closed && quote->swallowed_line == 0)) return;
        const Location where = place_of_quote(*quote, text_, file_);
        if (!quote->is_ever_closed && quote->swallowed_line > 0 && !is_in_snapshot_)
            throw InvalidInput(where, describe_quote(*quote, where));
        warn(where, describe_quote(*quote, where));
        if (!runaway_) runaway_ = quote;
    }

    void check_depth(const YAML::Mark& mark, std::size_t added) const {
        if (open_.size() + added <= deepest_nesting) return;
        throw InvalidInput(place(mark), fmt::format("the file is nested more than {} deep", deepest_nesting));
    }

    void open(const YAML::Mark& mark, const std::string& tag, YAML::anchor_t anchor,
              YAML::EmitterStyle::value style) {
        refuse_tag(mark, tag);
        check_depth(mark, 1);
        open_.push_back({place(mark), anchor, style == YAML::EmitterStyle::Flow});
    }

    void close(Node::Type type) {
        Open done = std::move(open_.back());
        open_.pop_back();
        const bool is_map = type == Node::Type::map;
        if (done.is_flow) done.pieces = rejoin_calls(done.pieces, is_map);
        Node node{.type = type, .where = done.where};
        if (is_map) {
            node.map = pair_up(done.pieces, done.is_flow);
        } else {
            node.list = std::move(done.pieces);
        }
        add({std::make_shared<const Node>(std::move(node)), done.size.nodes, done.size.depth + 1},
            done.anchor, done.where);
    }

    void add_leaf(Node node, YAML::anchor_t anchor) {
        const Location where = node.where;
        add({std::make_shared<const Node>(std::move(node))}, anchor, where);
    }

    void add(const Measured& item, YAML::anchor_t anchor, const Location& where) {
        if (anchor != YAML::NullAnchor) anchors_[anchor] = item;
        if (open_.empty()) {
            root_ = item.node;
            return;
        }
        Open& parent = open_.back();
        parent.pieces.push_back(item.node);
        parent.size.nodes += item.nodes;
        parent.size.depth = std::max(parent.size.depth, item.depth);
        if (parent.size.nodes > most_nodes) {
            throw InvalidInput(
                where, fmt::format("the file holds more than {} values, counting aliases", most_nodes));
        }
    }

    const std::string& text_;
    const std::string& file_;
    bool is_in_snapshot_;
    NodePtr root_;
    std::vector<Open> open_;
    std::map<YAML::anchor_t, Measured> anchors_;
    bool started_ = false;
    std::size_t last_scalar_ = 0;  ///< Its offset in the text.
    std::optional<OpenQuote> runaway_;
};

std::string hint_for(const std::string& text, const YAML::Mark& mark) {
    const std::size_t position = std::min(static_cast<std::size_t>(mark.pos), text.size());
    const std::size_t start = position == 0 ? 0 : text.rfind('\n', position - 1) + 1;
    const std::string_view line = std::string_view(text).substr(start, text.find('\n', start) - start);
    if (line.substr(0, line.find_first_not_of(" \t")).find('\t') != std::string_view::npos) {
        return "; indent with spaces, not tabs";
    }
    // After a colon, it shows only on the next line.
    if (text.rfind(":\u00a0", position) != std::string::npos || line.find("\u00a0") != std::string_view::npos)
        return "; a non-breaking space stands here or above, so type a plain one";
    for (const char* opening : {": !", ": &", ": *", ": %"}) {
        if (line.find(opening) != std::string_view::npos) return fmt::format("; {}", quoting_hint);
    }
    return "; check the indentation, brackets and quotes of this line and the one before";
}

}  // namespace

NodePtr parse_yaml(const std::string& text, const std::string& file, bool is_in_snapshot) {
    refuse_code_fence(text, file);
    std::istringstream stream(text);
    TreeBuilder builder(text, file, is_in_snapshot);
    try {
        YAML::Parser parser(stream);
        while (parser.HandleNextDocument(builder)) {
        }
    } catch (const YAML::Exception& error) {
        // yaml-cpp refuses an unclosed quote only if the last line has no end.
        if (error.msg == YAML::ErrorMsg::EOF_IN_SCALAR && !text.ends_with('\n'))
            return parse_yaml(text + '\n', file, is_in_snapshot);
        builder.blame_quote(error.mark);
        throw InvalidInput(builder.place(error.mark),
                           "not valid YAML: " + error.msg + hint_for(text, error.mark));
    }
    return builder.root();
}

}  // namespace meristem::detail
