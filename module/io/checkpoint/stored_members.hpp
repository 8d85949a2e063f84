// Visits the members of a struct by name. checkpoint_fields.hpp holds the lists.
#pragma once

#include <string>
#include <string_view>
#include <tuple>
#include <type_traits>

namespace twocol::stored {

template <class T>
struct Member {
  std::string_view name;
  T& value;
  bool added_later;  // so that older checkpoints lack it
};

/// Specialised for a struct with a member that is stored under another name than its own.
template <class Struct>
constexpr std::string_view stored_name(std::string_view member) {
  return member;
}

/// Specialised by TWOCOL_STORE.
template <class Struct>
struct Members;

/// Calls visit("path/name", value) for each member. Those that were added later are passed over if
/// visit.lacks("path/name").
template <class T, class Visitor>
void for_each_member(const std::string& path, T& whole, Visitor& visit) {
  using Struct = std::remove_const_t<T>;
  const auto visit_one = [&](const auto& member) {
    const std::string name = path + '/' + std::string(stored_name<Struct>(member.name));
    if (!(member.added_later && visit.lacks(name))) visit(name, member.value);
  };
  std::apply([&](const auto&... each) { (visit_one(each), ...); }, Members<Struct>::of(whole));
}

}  // namespace twocol::stored

// TWOCOL_EACH(added_later, a, b) gives a Member for whole.a and for whole.b, each with a comma. A
// macro cannot call itself, so each rescan takes one more name; these serve at least 27.
#define TWOCOL_RESCAN_9(...) TWOCOL_RESCAN_3(TWOCOL_RESCAN_3(TWOCOL_RESCAN_3(__VA_ARGS__)))
#define TWOCOL_RESCAN_3(...) TWOCOL_SAME(TWOCOL_SAME(TWOCOL_SAME(__VA_ARGS__)))
#define TWOCOL_RESCAN(...) TWOCOL_RESCAN_9(TWOCOL_RESCAN_9(TWOCOL_RESCAN_9(__VA_ARGS__)))
#define TWOCOL_SAME(...) __VA_ARGS__
#define TWOCOL_PARENTHESES ()
#define TWOCOL_AGAIN() TWOCOL_ONE
#define TWOCOL_ONE(added_later, name, ...)                                                 \
  Member<std::remove_reference_t<decltype((whole.name))>>{#name, whole.name, added_later}, \
      __VA_OPT__(TWOCOL_AGAIN TWOCOL_PARENTHESES(added_later, __VA_ARGS__))
#define TWOCOL_EACH(added_later, ...) \
  __VA_OPT__(TWOCOL_RESCAN(TWOCOL_ONE(added_later, __VA_ARGS__)))

/// TWOCOL_STORE(Struct, (first, members), later, members), within twocol::stored. The structured
/// binding only counts: it compiles if every member is listed, and none twice.
#define TWOCOL_STORE(Struct, first, ...)                                                       \
  template <>                                                                                  \
  struct Members<Struct> {                                                                     \
    template <class T>                                                                         \
    static auto of(T& whole) {                                                                 \
      [[maybe_unused]] auto& [TWOCOL_SAME first __VA_OPT__(, ) __VA_ARGS__] = whole;           \
      return std::tuple{TWOCOL_LIST(false, TWOCOL_SAME first) TWOCOL_EACH(true, __VA_ARGS__)}; \
    }                                                                                          \
  };
#define TWOCOL_LIST(...) TWOCOL_EACH(__VA_ARGS__)
