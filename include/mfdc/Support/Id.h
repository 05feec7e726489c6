//===- Id.h - Typed indices -------------------------------------*- C++ -*-===//

#ifndef MFDC_SUPPORT_ID_H
#define MFDC_SUPPORT_ID_H

#include "Support/LLVM.h"

namespace mfdc {

/// An index into a Table<T>; indices of different tables do not mix.
template <typename T> class Id {
public:
  Id() = default;
  explicit Id(size_t Index) : Index(static_cast<unsigned>(Index)) {}

  bool isValid() const { return Index != Invalid; }
  unsigned index() const { return Index; }
  bool operator==(Id Other) const { return Index == Other.Index; }
  bool operator!=(Id Other) const { return Index != Other.Index; }
  bool operator<(Id Other) const { return Index < Other.Index; }

private:
  static constexpr unsigned Invalid = ~0U;
  unsigned Index = Invalid;
};

/// A vector of T that is indexed by Id<Key>.
template <typename T, typename Key = T> class Table : public std::vector<T> {
  using Base = std::vector<T>;

public:
  using Base::Base;

  T &operator[](Id<Key> I) {
    assert(I.index() < this->size());
    return Base::operator[](I.index());
  }
  const T &operator[](Id<Key> I) const {
    assert(I.index() < this->size());
    return Base::operator[](I.index());
  }
  Id<Key> add(T Item) {
    this->push_back(std::move(Item));
    return Id<Key>(this->size() - 1);
  }
  std::vector<Id<Key>> ids() const {
    std::vector<Id<Key>> Ids;
    Ids.reserve(this->size());
    for (size_t I = 0; I != this->size(); ++I)
      Ids.emplace_back(I);
    return Ids;
  }
};

} // namespace mfdc

#endif // MFDC_SUPPORT_ID_H
