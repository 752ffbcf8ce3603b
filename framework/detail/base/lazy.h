#pragma once

#include <memory>

namespace meristem::detail {

/// A member that most objects never use. It takes one pointer until it is first edited, and reads as empty.
template <class T>
class Lazy {
public:
    Lazy() = default;
    Lazy(const Lazy& other) : value_(other.value_ ? std::make_unique<T>(*other.value_) : nullptr) {}
    Lazy(Lazy&&) noexcept = default;
    Lazy& operator=(Lazy other) noexcept {
        value_ = std::move(other.value_);
        return *this;
    }
    ~Lazy() = default;

    const T& operator*() const { return value_ ? *value_ : none(); }
    const T* operator->() const { return &**this; }

    [[nodiscard]] T& edit() {
        if (!value_) value_ = std::make_unique<T>();
        return *value_;
    }

private:
    static const T& none() {
        static const T empty{};
        return empty;
    }

    std::unique_ptr<T> value_;
};

}  // namespace meristem::detail
