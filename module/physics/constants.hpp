// Constants in cgs: CODATA 2018, and the nominal solar values of IAU 2015 Resolution B3.
#pragma once

namespace twocol::constants {

inline constexpr double pi = 3.14159265358979323846;
inline constexpr double gravitation = 6.67430e-8;                        // cm^3 g^-1 s^-2
inline constexpr double light_speed = 2.99792458e10;                     // cm s^-1
inline constexpr double boltzmann = 1.380649e-16;                        // erg K^-1
inline constexpr double planck = 6.62607015e-27;                         // erg s
inline constexpr double atomic_mass = 1.66053906660e-24;                 // g
inline constexpr double electron_mass = 9.1093837015e-28;                // g
inline constexpr double electron_volt = 1.602176634e-12;                 // erg
inline constexpr double stefan_boltzmann = 5.670374419e-5;               // erg cm^-2 s^-1 K^-4
inline constexpr double radiation = 4 * stefan_boltzmann / light_speed;  // erg cm^-3 K^-4

inline constexpr double solar_mass = 1.3271244e26 / gravitation;  // g
inline constexpr double solar_radius = 6.957e10;                  // cm
inline constexpr double solar_luminosity = 3.828e33;              // erg s^-1
inline constexpr double kilometre = 1e5;                          // cm
inline constexpr double day = 86400;                              // s

}  // namespace twocol::constants
