//! The processor's floating-point mode, which a host may have changed: to flush denormals to zero, to round another
//! way, or to trap on a division by zero. Results and the host's life must not hinge on that, so each call runs in
//! the default mode. Threads that it starts inherit that mode.

/// Runs `action` in the default mode, and puts the host's back.
pub(super) fn in_default_mode<T>(action: impl FnOnce() -> T) -> T {
    /// The compiler moves arithmetic freely, but not out of a call.
    #[inline(never)]
    fn apart<T>(action: impl FnOnce() -> T) -> T {
        action()
    }
    let of_host = register::replace(register::DEFAULT);
    let result = apart(action);
    register::replace(of_host);
    result
}

#[cfg(target_arch = "x86_64")]
mod register {
    /// MXCSR with every exception masked, rounding to nearest, and denormals kept.
    pub(super) const DEFAULT: u32 = 0x1F80;

    pub(super) fn replace(mode: u32) -> u32 {
        let mut earlier = 0;
        // SAFETY: both pointers are to live integers, and the mode is the default or one that the register held.
        unsafe {
            std::arch::asm!("stmxcsr [{}]", "ldmxcsr [{}]", in(reg) &mut earlier, in(reg) &mode, options(nostack))
        };
        earlier
    }
}

#[cfg(target_arch = "aarch64")]
mod register {
    /// FPCR with no trap, rounding to nearest, and denormals kept.
    pub(super) const DEFAULT: u64 = 0;

    pub(super) fn replace(mode: u64) -> u64 {
        let earlier;
        // SAFETY: the mode is the default or one that the register held.
        unsafe { std::arch::asm!("mrs {}, fpcr", "msr fpcr, {}", out(reg) earlier, in(reg) mode, options(nostack)) };
        earlier
    }
}

/// Other processors keep the host's mode.
#[cfg(not(any(target_arch = "x86_64", target_arch = "aarch64")))]
mod register {
    pub(super) const DEFAULT: u32 = 0;

    pub(super) fn replace(mode: u32) -> u32 {
        mode
    }
}
