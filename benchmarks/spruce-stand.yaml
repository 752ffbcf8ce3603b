title: 81 measured spruces, 2.2 m apart
include: picea-abies
until: 50
plants: {species: picea-abies, count: 81, spacing: 2.2}
