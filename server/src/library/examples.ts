/**
 * A whole file for each entry of the reference, which runs in the examples folder. They stand apart from the
 * declarations so that the command does not load them.
 */

const TOWNS = 'ground towns = load("data/towns.csv", id: "town")';
const KM = `${TOWNS}
let km = haversine(towns[latitude, longitude])`;
const REACHED = `${KM}
let reached = coverage(within(km, radius: 20), weight: towns.people)`;
const CUSTOMERS = 'ground customers = load("data/customers.csv", id: "customer")';
const COMPOUNDS = 'ground compounds = load("data/compounds.csv", id: "compound")';
const VOLUNTEERS = 'ground volunteers = load("data/volunteers.csv", id: "volunteer")';
const SERVICES = `let calls = load("data/calls.csv")
ground services = distinct(calls.caller, calls.callee)`;
const HOUSES = 'let houses = load("data/houses.csv")';
const ARTICLES = `ground articles =
  | article | sport | money | health |
  | derby   | 9     | 1     | 0      |
  | wages   | 5     | 6     | 0      |
  | rates   | 0     | 8     | 1      |
  | sleep   | 1     | 0     | 7      |`;

/** Sales for each set of two products. */
const sales = (tea: number, cake: number, both: number): string => `ground menu = {tea, cake}
let trial =
  | offer    | sold |
  | {}       | 0    |
  | tea      | ${String(tea).padEnd(4)} |
  | cake     | ${String(cake).padEnd(4)} |
  | tea cake | ${String(both).padEnd(4)} |

let sales = tabulated(menu, trial.offer, trial.sold)`;

export const BUILTIN_EXAMPLES: Record<string, string> = {
  load: `# The three largest towns, by name.
${TOWNS}
maximize total(towns.people) with k = 3, algorithm = "greedy"`,
  filter: `# Three depots among the larger towns, to serve all of them.
let all = load("data/towns.csv", id: "town")
ground towns = filter(all, all.people >= 10000)
let km = haversine(towns[latitude, longitude], all[latitude, longitude])
minimize total_distance(km, weight: all.people) with k = 3`,
  join: `# The two shops with the most sales after their region's tax.
ground shops =
  | shop    | region | sales |
  | Harbour | north  | 100   |
  | Market  | south  | 95    |
  | Station | south  | 90    |

let regions =
  | name  | tax  |
  | north | 0.25 |
  | south | 0.1  |

let taxed = join(shops, regions, on: shops.region)
maximize total(taxed.sales * (1 - taxed.tax)) with k = 2, algorithm = "greedy"`,
  transpose: `# The best depot, from a table that has the depots across the top.
let minutes =
  | shop    | North | South |
  | Harbour | 10    | 35    |
  | Market  | 25    | 15    |
  | Station | 20    | 30    |

ground depots = transpose(minutes)
minimize total_distance(matrix(depots)) with k = 1`,
  distinct: `# The items are every service that calls or is called.
${SERVICES}
maximize cut(graph(services, calls.caller, calls.callee)) with k = 4`,
  columns: `# The items are the columns from area to noise.
${HOUSES}
ground predictors = columns(houses[area..noise])
maximize r_squared(predictors, target: houses.price) with k = 3, algorithm = "greedy"`,
  drop_missing: `# The two wells farthest apart, of those with a position.
let all =
  | well | x | y  |
  | a    | 0 | 0  |
  | b    | 9 | NA |
  | c    | 3 | 4  |
  | d    | 1 | 1  |

ground wells = drop_missing(all)
maximize min_distance(euclidean(wells)) with k = 2`,
  standardize: `# Five typical customers, with the same say for every column.
${CUSTOMERS}
minimize total_distance(euclidean(standardize(customers))) with k = 5`,

  euclidean: `# Five customers of whom no two are alike.
${CUSTOMERS}
maximize min_distance(euclidean(standardize(customers[age, basket]))) with k = 5`,
  squared_euclidean: `# The cost of k-means, with real customers as the centres.
${CUSTOMERS}
minimize total_distance(squared_euclidean(standardize(customers))) with k = 5`,
  manhattan: `# The corner with the shortest walk from all four, on a street grid.
ground corners =
  | corner | avenue | street |
  | bank   | 1      | 2      |
  | park   | 3      | 5      |
  | school | 4      | 9      |
  | pier   | 8      | 4      |

minimize total_distance(manhattan(corners[avenue, street])) with k = 1`,
  haversine: `# Four depots, for the fewest kilometres a person.
${KM}
minimize total_distance(km, weight: towns.people) with k = 4`,
  cosine_distance: `# The two articles whose topics differ most, whatever their length.
${ARTICLES}

maximize diversity(cosine_distance(articles)) with k = 2`,
  cosine: `# Two articles whose topics stand for all four.
${ARTICLES}

maximize facility_location(cosine(articles)) with k = 2`,
  gower: `# Six volunteers who stand for the rest, by both text and numbers.
${VOLUNTEERS}
minimize total_distance(gower(volunteers[age, gender, area, free_evenings])) with k = 6`,
  tanimoto: `# Eight compounds, so that the others each have a close analogue among them.
${COMPOUNDS}
maximize facility_location(tanimoto(compounds.bits)) with k = 8`,
  tanimoto_distance: `# Eight compounds of which no two are alike.
${COMPOUNDS}
maximize min_distance(tanimoto_distance(compounds.bits)) with k = 8`,
  shortest_paths: `# The village for a fire station, by minutes on the road.
let roads =
  | road | from | to   | minutes |
  | 1    | Mill | Ford | 7       |
  | 2    | Ford | Hill | 12      |
  | 3    | Hill | Moor | 9       |

ground villages = distinct(roads.from, roads.to)
let drive = shortest_paths(villages, roads.from, roads.to, weight: roads.minutes)
minimize max_distance(drive) with k = 1`,
  gaussian: `# A person 20 km from a depot counts for about 0.6.
${KM}
maximize facility_location(gaussian(km, width: 20), weight: towns.people) with k = 6`,
  exponential: `# Custom falls to about a third with each 15 km.
${KM}
maximize facility_location(exponential(km, scale: 15), weight: towns.people) with k = 6`,
  closeness: `# Each kilometre nearer counts the same, and beyond 50 km nothing does.
${KM}
maximize facility_location(closeness(km, limit: 50), weight: towns.people) with k = 6`,
  within: `# The most people within 20 km of a clinic.
${KM}
maximize coverage(within(km, radius: 20), weight: towns.people) with k = 6`,
  nearest: `# A town is served only from its ten nearest.
${KM}
maximize facility_location(nearest(gaussian(km, width: 20), 10)) with k = 6`,
  tags: `# Two people who speak the most languages between them.
ground guides =
  | guide | speaks                  |
  | a     | French; German; Italian |
  | b     | French; Spanish         |
  | c     | Polish; Czech           |

maximize coverage(tags(guides.speaks)) with k = 2`,
  links: `# Three services that call the most others between them.
let calls = load("data/calls.csv")
ground callers = distinct(calls.caller)
maximize coverage(links(callers, calls.caller, calls.callee)) with k = 3`,
  graph: `# Four services with the most calls to and from the rest.
${SERVICES}
maximize cut(graph(services, calls.caller, calls.callee, weight: calls.calls)) with k = 4`,
  matrix: `# Two depots, from travel times that you already have.
ground depots =
  | depot | Harbour | Market | Station |
  | North | 10      | 25     | 20      |
  | South | 35      | 15     | 30      |
  | West  | 30      | Inf    | 5       |

minimize total_distance(matrix(depots)) with k = 2`,

  total_distance: `# The least travel, where nobody counts for more than 60 km.
${KM}
minimize total_distance(km, weight: towns.people, limit: 60) with k = 4`,
  max_distance: `# Six depots, with the farthest town as near as it can be.
${KM}
minimize max_distance(km) with k = 6`,
  min_distance: `# Six masts, with the nearest two as far apart as they can be.
${KM}
maximize min_distance(km) with k = 6`,
  facility_location: `# Each town counts its people, times how well its best depot serves it.
${KM}
maximize facility_location(gaussian(km, width: 30), weight: towns.people) with k = 4`,
  coverage: `# Each mast has a chance to reach a town, which falls with distance.
${KM}
maximize coverage(exponential(km, scale: 20), weight: towns.people) with k = 6`,
  diversity: `# Five towns with the largest sum of distances between them.
${KM}
maximize diversity(km) with k = 5`,
  total: `# The most people for a rent of 200.
${TOWNS}
maximize total(towns.people) with total(towns.rent) <= 200`,
  size: `# The fewest depots that leave no town beyond 50 km.
${KM}
minimize size with max_distance(km) <= 50`,
  feature_based: `# Two articles with a good deal on every topic.
${ARTICLES}

maximize feature_based(articles[sport, money, health]) with k = 2`,
  saturated_coverage: `# Eight compounds, where a much-resembled one soon stops counting.
${COMPOUNDS}
maximize saturated_coverage(tanimoto(compounds.bits), fraction: 0.05) with k = 8`,
  cut: `# Six services to put behind a proxy, so that the most calls cross it.
${SERVICES}
let traffic = graph(services, calls.caller, calls.callee, weight: calls.calls)
maximize cut(traffic) with k = 6, trials = 20`,
  graph_cut: `# Eight compounds that are like the library, and unlike each other.
${COMPOUNDS}
maximize graph_cut(tanimoto(compounds.bits), penalty: 0.5) with k = 8`,
  log_det: `# Six weather stations whose readings overlap least.
${KM}
maximize log_det(exponential(km, scale: 40)) with k = 6`,
  r_squared: `# The four columns that best predict a price.
${HOUSES}
ground predictors = columns(houses[area..energy_use])
maximize r_squared(predictors, target: houses.price) with k = 4, algorithm = "greedy"`,
  tabulated: `# Sales were measured for every offer. Which one product sells best?
${sales(6, 5, 9)}
maximize sales with k = 1`,
  share: `# The fewest clinics that reach 80% of the people.
${REACHED}
minimize size with share(reached) >= 0.8`,

  each: `# The ten with the most free evenings, and at least three from each area.
${VOLUNTEERS}
maximize total(volunteers.free_evenings) with k = 10, each(volunteers.area) >= 3`,

  sqrt: `# Each side counts for less as it grows, so both get picks.
${TOWNS}
let west = total(towns.people * (towns.longitude < -1))
let east = total(towns.people * (towns.longitude >= -1))
maximize sqrt(west) + sqrt(east) with k = 6`,
  log1p: `# Large towns weigh more than small ones, but not in proportion.
${KM}
minimize total_distance(km, weight: log1p(towns.people)) with k = 4`,
  min: `# Reach 500,000 people. Any more count for nothing.
${REACHED}
maximize min(reached, 500000) with k = 3, algorithm = "greedy"`,
  picked: `# Six clinics, with at least two in the north-east, and Norton only if Ashby has one too.
${REACHED}
let north_east = filter(towns, towns.region == "north-east")
maximize reached with k = 6, picked(north_east) >= 2, picked({Norton}) <= picked({Ashby})`,
  mean: `# The largest share of all the people, at a mean rent of 50 or less.
${REACHED}
maximize mean(reached) with k = 6, mean(towns.rent) <= 50`,
  goals_met: `# The most people with a second station in reach.
${KM}
maximize goals_met(within(km, radius: 30), goal: 2, weight: towns.people) with k = 6`,
  perimeter: `# A crop of 60 behind the shortest fence.
ground plots =
  | plot | crop |
  | west | 40   |
  | mid  | 25   |
  | east | 35   |

let sides =
  | side | a    | b    | metres |
  | 1    | west | west | 30     |
  | 2    | west | mid  | 10     |
  | 3    | mid  | mid  | 20     |
  | 4    | mid  | east | 10     |
  | 5    | east | east | 35     |

minimize perimeter(graph(plots, sides.a, sides.b, weight: sides.metres)) with
  total(plots.crop) >= 60`,
  abs: `# Ten volunteers with as near to 50 free evenings as can be.
${VOLUNTEERS}
minimize abs(total(volunteers.free_evenings) - 50) with size == 10`,
  log: `# Five typical towns, where twice the size is the same step for small and large.
${TOWNS}
minimize total_distance(euclidean(log(towns.people))) with k = 5`,
  exp: `# A town counts for less, the higher its rent.
${TOWNS}
maximize total(towns.people * exp(-towns.rent / 50)) with k = 5, algorithm = "greedy"`,
  if_missing: `# A well with no quote costs its estimate.
ground wells =
  | well  | flow | quote | estimate |
  | north | 14   | 23    | 30       |
  | mill  | 55   |       | 50       |
  | farm  | 45   | 32    | 47       |

maximize total(wells.flow) with total(if_missing(wells.quote, wells.estimate)) <= 85`,
  dot: `# The eight houses that tell the most about how area, rooms and age bear on a price.
ground houses = load("data/houses.csv")
maximize log_det(1000 * dot(standardize(houses[area, rooms, age]))) with k = 8`,
  max: `# The least travel, where no town weighs less than 5,000 people.
${KM}
minimize total_distance(km, weight: max(towns.people, 5000)) with k = 4`,
};

export const OPTION_EXAMPLES: Record<string, string> = {
  baseline: `# What four depots at best would save on today's four.
${KM}
let today = {Ashby, Norton, Oakham, Ashford}
minimize total_distance(km, weight: towns.people) with k = 4, baseline = today`,
  show: `# The least travel, and what those depots cost.
${KM}
minimize total_distance(km, weight: towns.people) with k = 4, show = total(towns.rent)`,
  why: `# What would it cost to have a depot in Norton?
${KM}
minimize total_distance(km, weight: towns.people) with k = 4, why = {Norton}`,
  set: `# The same question at three radii.
${KM}
let radius = 20
let reached = coverage(within(km, radius: radius), weight: towns.people)
maximize reached with k = 4, algorithm = "greedy", set radius = {10, 20, 40}`,
  step: `# What each further 100 buys.
${REACHED}
maximize reached with cost = towns.rent, budget = 100..400, step = 100`,
  k: `# Four depots, and then what each number from 3 to 6 would give.
${KM}
minimize four: total_distance(km, weight: towns.people) with k = 4
minimize sweep: total_distance(km, weight: towns.people) with k = 3..6`,
  seed: `# Other draws than the default's, and the same ones on every run.
${REACHED}
maximize reached with k = 6, seed = 7`,
  trials: `# The best of twenty runs.
${REACHED}
maximize reached with k = 6, trials = 20`,
  algorithm: `# Always take the best next town, with no random draws.
${REACHED}
maximize reached with k = 6, algorithm = "greedy"`,
  include: `# Two clinics exist. Add four.
${REACHED}
maximize reached with k = 6, include = {Ashby, Norton}`,
  exclude: `# No clinic where the rent is over 60.
${REACHED}
maximize reached with k = 6, exclude = filter(towns, towns.rent > 60)`,
  cost: `# Each clinic costs its rent, and 10 more to fit out.
${REACHED}
maximize reached with cost = towns.rent + 10, budget = 300`,
  budget: `# As many clinics as 200 in rent will pay for.
${REACHED}
maximize reached with cost = towns.rent, budget = 200`,
  group: `# One clinic in a region at most.
${REACHED}
maximize reached with k = 4, group = towns.region, per_group = 1`,
  per_group: `# The two from each area with the most free evenings.
${VOLUNTEERS}
maximize total(volunteers.free_evenings) with group = volunteers.area, per_group = 2`,
  alternatives: `# With Solve: the best three predictors, and the next two best sets.
${HOUSES}
ground predictors = columns(houses[area..energy_use])
maximize r_squared(predictors, target: houses.price) with k = 3, alternatives = 2`,
  differ_by: `# With Solve: a second plan that replaces at least three of the four depots.
${KM}
minimize total_distance(km, weight: towns.people) with k = 4, alternatives = 1, differ_by = 3`,
};

export const PROPERTY_EXAMPLES: Record<string, string> = {
  monotone: `# One more product never lowers the sales. A guarantee needs a ratio as well.
${sales(6, 5, 9)}
assume sales is monotone, submodular
maximize sales with k = 2`,
  nonnegative: `# Costs are taken off, but no offer makes a loss.
${sales(6, 5, 9)}
let profit = sales - 3 * size
assume profit is nonnegative, submodular
maximize profit with k = 2`,
  submodular: `# Together they sell 9, which is no more than 6 + 5.
${sales(6, 5, 9)}
assume sales is submodular
maximize sales with k = 2`,
  proportionally_submodular: `# It holds though together they sell more than 6 + 5.
${sales(6, 5, 14)}
assume sales is monotone, proportionally_submodular
maximize sales with k = 2`,
  weakly_submodular: `# Apart they sell 4 + 4, which is 0.8 of the 10 that they sell together.
${sales(4, 4, 10)}
assume sales is weakly_submodular(0.8)
maximize sales with k = 2`,
  pseudo_submodular: `# Apart they sell 3 + 2, which is half of the 10 that they sell together.
${sales(3, 2, 10)}
assume sales is pseudo_submodular(0.5)
maximize sales with k = 2`,
  local_ratio: `# Added to nothing, two products sell 4 + 4 apart and 10 together. So γ(0, 2) is at most 0.8.
${sales(4, 4, 10)}
assume sales is monotone, local_ratio((a + 1) / (a + b))
maximize sales with k = 2`,
};
